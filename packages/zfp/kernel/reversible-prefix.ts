// A reversible block's prefix ends with the number of its planes.
import { INTEGERS, PLANE_COUNTS, PREFIX_LENGTHS, PREFIXES } from "./batch";
import { even32, odd32 } from "./interleave";
import { isZero } from "./lanes";
import { maxPlanes, planeCountBits } from "./settings";

/** The bits of each word from its lowest 1 up, by the float exponent of that 1. 0 for 0. */
function bitsFromLowestOne(words: v128): v128 {
  const lowest = f32x4.convert_i32x4_s(v128.and(words, i32x4.neg(words)));
  const field = i32x4.shr_u(i32x4.shl(lowest, 1), 24);
  return v128.andnot(i32x4.sub(i32x4.splat(127 + 32), field), isZero(words));
}

/**
 * The planes that each block of a group needs, down to the lowest 1 of any of its integers. Neither
 * taking differences nor negabinary changes how many low bits are zero in all of them.
 */
export function planesNeeded<I>(at: usize, stop: usize): v128 {
  let first = i32x4.splat(0);
  let second = first;
  do {
    first = v128.or(first, v128.or(v128.load(at, INTEGERS), v128.load(at, INTEGERS + 32)));
    second = v128.or(second, v128.or(v128.load(at, INTEGERS + 16), v128.load(at, INTEGERS + 48)));
    at += 64;
  } while (at < stop);
  if (sizeof<I>() === 4) return inline.always(bitsFromLowestOne(v128.or(first, second)));
  const low = even32(first, second);
  const withLow = i32x4.add(bitsFromLowestOne(low), i32x4.splat(32));
  return v128.bitselect(bitsFromLowestOne(odd32(first, second)), withLow, isZero(low));
}

/** Ends the prefixes of a reversible group with its plane counts, but for blocks that are empty. */
export function describeReversible(
  slot: usize,
  needed: v128,
  prefixes: v128,
  lengths: v128,
  isEmpty: v128,
): void {
  const one = i32x4.splat(1);
  const counts = i32x4.max_s(i32x4.min_s(needed, i32x4.splat(maxPlanes)), one);
  // A float's exponent field makes 2^length, since SIMD shifts all lanes alike.
  const place = i32x4.trunc_sat_f32x4_s(i32x4.shl(i32x4.add(lengths, i32x4.splat(127)), 23));
  const whole = v128.or(prefixes, i32x4.mul(i32x4.sub(counts, one), place));
  const wholeLengths = i32x4.add(lengths, i32x4.splat(planeCountBits()));
  v128.store(slot, v128.andnot(counts, isEmpty), PLANE_COUNTS);
  v128.store(slot, v128.andnot(whole, isEmpty), PREFIXES);
  v128.store(slot, v128.bitselect(one, wholeLengths, isEmpty), PREFIX_LENGTHS);
}
