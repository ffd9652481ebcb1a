// The transform runs on a group of blocks at once, one in each lane: vector i of a group holds
// value i of four blocks of 32-bit integers, or of two of 64-bit ones. Every axis is then lifted
// alike, and reordering the coefficients only changes the address of a vector.
import { high32, high64, low32, low64 } from "./interleave";
import { blockSize } from "./settings";

export const NEGABINARY_32: u32 = 0xaaaaaaaa;

/** Transposes a square of values whose rows are vectors, `fromStep` and `toStep` bytes apart. */
export function transposeSquare<I>(from: usize, fromStep: usize, to: usize, toStep: usize): void {
  const a = v128.load(from);
  const b = v128.load(from + fromStep);
  if (sizeof<I>() === 8) {
    v128.store(to, low64(a, b));
    v128.store(to + toStep, high64(a, b));
    return;
  }
  const c = v128.load(from + 2 * fromStep);
  const d = v128.load(from + 3 * fromStep);
  v128.store(to, low64(low32(a, b), low32(c, d)));
  v128.store(to + toStep, high64(low32(a, b), low32(c, d)));
  v128.store(to + 2 * toStep, low64(high32(a, b), high32(c, d)));
  v128.store(to + 3 * toStep, high64(high32(a, b), high32(c, d)));
}

export function blocksToLanes<I>(blocks: usize, lanes: usize, bytes: usize): void {
  const step = blockSize * sizeof<I>();
  const groupBytes = blockSize * 16;
  for (let group = blocks; group < blocks + bytes; group += groupBytes) {
    for (let from = group; from < group + step; from += 16, lanes += 256 / sizeof<I>()) {
      inline.always(transposeSquare<I>(from, step, lanes, 16));
    }
  }
}

export function lanesToBlocks<I>(lanes: usize, blocks: usize, bytes: usize): void {
  const step = blockSize * sizeof<I>();
  const groupBytes = blockSize * 16;
  for (let group = blocks; group < blocks + bytes; group += groupBytes) {
    for (let to = group; to < group + step; to += 16, lanes += 256 / sizeof<I>()) {
      inline.always(transposeSquare<I>(lanes, 16, to, step));
    }
  }
}

/**
 * Rewrites each two groups of 64-bit coefficients, in place, as two groups of 32-bit ones: the high
 * halves of their negabinary form, then the low halves.
 */
export function splitHalves(lanes: usize, bytes: usize): void {
  const step = blockSize * 16;
  const mask = i32x4.splat(NEGABINARY_32);
  for (let group = lanes; group < lanes + bytes; group += 2 * step) {
    for (let at = group; at < group + step; at += 16) {
      const a = i64x2.add(v128.load(at), mask);
      const b = i64x2.add(v128.load(at + step), mask);
      const even = low32(a, b);
      const odd = high32(a, b);
      v128.store(at, v128.xor(high32(even, odd), mask));
      v128.store(at + step, v128.xor(low32(even, odd), mask));
    }
  }
}

/** Undoes `splitHalves`. Without `hasLow` the low halves are taken as zero. */
export function joinHalves(lanes: usize, bytes: usize, hasLow: bool): void {
  const step = blockSize * 16;
  const mask = i32x4.splat(NEGABINARY_32);
  const lowMask = i32x4.splat(hasLow ? -1 : 0);
  for (let group = lanes; group < lanes + bytes; group += 2 * step) {
    for (let at = group; at < group + step; at += 16) {
      const high = v128.xor(v128.load(at), mask);
      const low = v128.xor(v128.and(v128.load(at + step), lowMask), mask);
      v128.store(at, i64x2.sub(low32(low, high), mask));
      v128.store(at + step, i64x2.sub(high32(low, high), mask));
    }
  }
}
