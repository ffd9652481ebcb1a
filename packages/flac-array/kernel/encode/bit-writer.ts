// FLAC is big-endian and WebAssembly has no byte swap, so a frame is written downwards, where a
// little-endian store is a big-endian write, and then reversed.
import { reverseBytes } from "../common/lanes";
import { LARGEST_BLOCK } from "./levels";

/** The most bits that one write can take. */
export const WORD_BITS: u32 = 56;

/** A subframe is at most a bit a sample longer than its estimate, which is no more than verbatim. */
const CAPACITY: i32 = 2 * LARGEST_BLOCK * 5;
const TOP = memory.data(CAPACITY, 16) + CAPACITY;

/** The latest bits, the last one lowest. */
export let recent: u64 = 0;
/** The number of bits written. */
export let position: u32 = 0;

export function startWriting(): void {
  position = 0;
}

/** For loops that keep the writer's state in registers. */
export function resumeAt(newPosition: u32, newRecent: u64): void {
  position = newPosition;
  recent = newRecent;
}

/** Stores the last `width` bits of `bits` at bit `start`, with the earlier bits of their first byte. */
export function storeBits(bits: u64, start: u32, width: u32): void {
  store<u64>(TOP - 8 - (start >> 3), bits << (64 - (start & 7) - width));
}

/** `value` must fit in `width` bits, from 1 to `WORD_BITS`. */
export function writeUnsigned(value: u64, width: u32): void {
  recent = (recent << width) | value;
  storeBits(recent, position, width);
  position += width;
}

export function writeSigned(value: i64, width: u32): void {
  writeUnsigned(value & (((<i64>1) << width) - 1), width);
}

export function writeUnary(zeros: u32): void {
  let left = zeros;
  for (; left >= WORD_BITS; left -= WORD_BITS) writeUnsigned(0, WORD_BITS);
  writeUnsigned(1, left + 1);
}

/** Writes 32-bit integers in 1 to 33 bits each. */
export function writeSignedRun(source: usize, count: i32, width: u32): void {
  const mask = ((<u64>1) << width) - 1;
  let bits = recent;
  let bit = position;
  for (let at = source; at < source + count * 4; at += 4, bit += width) {
    bits = (bits << width) | (<i64>load<i32>(at) & mask);
    storeBits(bits, bit, width);
  }
  resumeAt(bit, bits);
}

/** Copies out what was written, padded to a byte, and returns its end. Spoils 15 bytes more. */
export function finishWriting(target: usize): usize {
  const length = (position + 7) >> 3;
  for (let at: u32 = 0; at < length; at += 16) {
    v128.store(target + at, reverseBytes(v128.load(TOP - 16 - at)));
  }
  return target + length;
}
