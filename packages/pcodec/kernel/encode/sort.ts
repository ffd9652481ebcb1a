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

function narrow(at: u32, half: u32, word: u64): u32 {
  return at + select<u32>(half, 0, load<u64>(at + half) <= word);
}

/**
 * For each of some words, writes the 32-bit index of the last of `sorted` that is no greater. Four
 * searches without branches overlap their waits, so up to three indices too many are written.
 */
export function locate(words: usize, count: u32, sorted: usize, length: u32, to: usize): void {
  for (let i: u32 = 0; i < count; i += 4) {
    const from = words + 8 * i;
    let a = <u32>sorted;
    let b = <u32>sorted;
    let c = <u32>sorted;
    let d = <u32>sorted;
    for (let left = length; left > 1; left -= left >> 1) {
      const half = (left >> 1) << 3;
      a = narrow(a, half, load<u64>(from));
      b = narrow(b, half, load<u64>(from, 8));
      c = narrow(c, half, load<u64>(from, 16));
      d = narrow(d, half, load<u64>(from, 24));
    }
    const offsets = i32x4.sub(i32x4(a, b, c, d), i32x4.splat(<u32>sorted));
    v128.store(to + 4 * i, i32x4.shr_u(offsets, 3));
  }
}
