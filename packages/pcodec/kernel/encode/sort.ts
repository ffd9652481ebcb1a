import { setWord, wordAt } from "../bits";

const STARTS = memory.data(4 * 256, 16);
const FEW: u32 = 48;

function insertionSort(words: usize, count: u32): void {
  for (let next: u32 = 1; next < count; next++) {
    const word = wordAt(words, next);
    let to = next;
    for (; to > 0 && wordAt(words, to - 1) > word; to--) setWord(words, to, wordAt(words, to - 1));
    setWord(words, to, word);
  }
}

function slotOf(word: u64, shift: u32): usize {
  return STARTS + 4 * (<u32>(word >> shift) & 255);
}

function sortByByte(from: usize, to: usize, count: u32, shift: u32): void {
  memory.fill(STARTS, 0, 4 * 256);
  for (let i: u32 = 0; i < count; i++) {
    const slot = slotOf(wordAt(from, i), shift);
    store<u32>(slot, load<u32>(slot) + 1);
  }
  for (let slot = STARTS, start: u32 = 0; slot < STARTS + 4 * 256; slot += 4) {
    const size = load<u32>(slot);
    store<u32>(slot, start);
    start += size;
  }
  for (let i: u32 = 0; i < count; i++) {
    const word = wordAt(from, i);
    const slot = slotOf(word, shift);
    const place = load<u32>(slot);
    setWord(to, place, word);
    store<u32>(slot, place + 1);
  }
}

function addToAll(from: usize, to: usize, count: u32, amount: u64): void {
  for (let i: u32 = 0; i < count; i++) setWord(to, i, wordAt(from, i) + amount);
}

/** A radix sort on the bytes that vary once the least word is taken off. `spare` is as long. */
export function sortWords(words: usize, spare: usize, count: u32): void {
  if (count <= FEW) {
    insertionSort(words, count);
    return;
  }
  let least = u64.MAX_VALUE;
  for (let i: u32 = 0; i < count; i++) least = min(least, wordAt(words, i));
  addToAll(words, words, count, -least);
  let varying: u64 = 0;
  for (let i: u32 = 0; i < count; i++) varying |= wordAt(words, i);
  let from = words;
  while (varying !== 0) {
    const shift = <u32>ctz(varying);
    const to = from ^ words ^ spare;
    sortByByte(from, to, count, shift);
    varying &= ~((<u64>255) << shift);
    from = to;
  }
  addToAll(from, words, count, least);
}

/** The index of the last of some sorted words that is at most `word`, without branches. */
export function lastAtMost(words: usize, count: u32, word: u64): u32 {
  let index: u32 = 0;
  for (let left = count; left > 1; ) {
    const half = left >> 1;
    index += half & -(<u32>(wordAt(words, index + half) <= word));
    left -= half;
  }
  return index;
}
