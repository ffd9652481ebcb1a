// FLAC is big-endian and WebAssembly has no byte swap, so the reader works on a reversed copy of
// its input, where a little-endian load is a big-endian read.
import { reverseBytes } from "../common/lanes";

/** Zeros after the input. They end every Rice code, so the fast loops need no check of their own. */
export const PADDING_BYTES: i32 = 64;
/** How many bits of `wordAt` are always input. */
export const WORD_BITS: u32 = 57;

/** The address of the word that starts with the input's first byte. */
export let firstWord: usize = 0;
export let position: u32 = 0;
let end: u32 = 0;

/** Needs `length + PADDING_BYTES` spare bytes after the input. */
export function openInput(input: usize, length: i32): void {
  memory.fill(input + length, 0, PADDING_BYTES);
  const top = input + 2 * length + PADDING_BYTES;
  for (let at = 0; at < length; at += 16) {
    v128.store(top - at - 16, reverseBytes(v128.load(input + at)));
  }
  firstWord = top - 8;
  position = 0;
  end = length * 8;
}

/** The bits from `bit` on, the first one highest. `origin` is `firstWord`, held in a register. */
export function wordAt(origin: usize, bit: u32): u64 {
  return load<u64>(origin - (bit >> 3)) << (bit & 7);
}

/** Stops just past the end, so that no later read leaves the padding. */
export function moveTo(bit: u32): void {
  position = min(bit, end + 1);
}

export function hasOverrun(): bool {
  return position > end;
}

/** 1 to 32 bits. */
export function readUnsigned(width: i32): i32 {
  const word = wordAt(firstWord, position);
  moveTo(position + width);
  return <i32>(word >> (64 - width));
}

/** 1 to 33 bits. */
export function readSigned(width: i32): i64 {
  const word = <i64>wordAt(firstWord, position);
  moveTo(position + width);
  return word >> (64 - width);
}

/** The number of zeros before the next one. */
export function readUnary(): u32 {
  const start = position;
  while (!hasOverrun()) {
    const zeros = <u32>clz(wordAt(firstWord, position));
    if (zeros < WORD_BITS) {
      moveTo(position + zeros + 1);
      break;
    }
    moveTo(position + WORD_BITS);
  }
  return position - start - 1;
}

/** Reads `count` signed numbers of 1 to 33 bits as doubles, or none if the input is too short. */
export function readSignedRun(target: usize, count: i32, width: i32): void {
  const origin = firstWord;
  let bit = position;
  moveTo(bit + count * width);
  if (hasOverrun()) return;
  const targetEnd = target + count * 8;
  for (let at = target; at < targetEnd; at += 8, bit += width) {
    store<f64>(at, <f64>(<i64>wordAt(origin, bit) >> (64 - width)));
  }
}
