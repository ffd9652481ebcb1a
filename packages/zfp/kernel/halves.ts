// Bit planes are made 32 at a time, so 64-bit coefficients are split into the high and the low
// halves of their negabinary form. `at` and `stop` are offsets in the buffers of halves.
import { HIGH_HALVES, INTEGERS, LOW_HALVES } from "./batch";
import { even32, high32, low32, odd32 } from "./interleave";

export const NEGABINARY_32: u32 = 0xaaaaaaaa;

export function splitHalves(at: usize, stop: usize): void {
  const mask = i32x4.splat(NEGABINARY_32);
  do {
    const first = i64x2.add(v128.load(2 * at, INTEGERS), mask);
    const second = i64x2.add(v128.load(2 * at, INTEGERS + 16), mask);
    v128.store(at, v128.xor(odd32(first, second), mask), HIGH_HALVES);
    v128.store(at, v128.xor(even32(first, second), mask), LOW_HALVES);
    at += 16;
  } while (at < stop);
}

/** Undoes `splitHalves`. Without `hasLow` the low halves are taken as zero. */
export function joinHalves(at: usize, stop: usize, hasLow: bool): void {
  const mask = i32x4.splat(NEGABINARY_32);
  const lowMask = i32x4.splat(hasLow ? -1 : 0);
  do {
    const high = v128.xor(v128.load(at, HIGH_HALVES), mask);
    const low = v128.xor(v128.and(v128.load(at, LOW_HALVES), lowMask), mask);
    v128.store(2 * at, i64x2.sub(low32(low, high), mask), INTEGERS);
    v128.store(2 * at, i64x2.sub(high32(low, high), mask), INTEGERS + 16);
    at += 16;
  } while (at < stop);
}
