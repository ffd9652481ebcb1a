// Each block's prefix, and its integers, in the cases that round nothing: the reversible coder,
// and arrays of integers.
import {
  groupBytes,
  INTEGERS,
  PLANE_COUNTS,
  PREFIX_LENGTHS,
  PREFIXES,
  SUSPECTS,
  VALUES,
} from "./batch";
import { checked, firstSuspectExponent } from "./checks";
import {
  canScale,
  exponentsOf,
  flipNegatives,
  largestOf,
  nonFiniteExponent,
  scalesOf,
  truncate,
  unitsOf,
} from "./floats";
import { even32, odd32 } from "./interleave";
import {
  allWords,
  firstMask,
  firstOfPair,
  isZero,
  secondMask,
  secondOfPair,
  topWords,
} from "./lanes";
import { refuseNonFinite } from "./odd-blocks";
import { exponentBits, maxPlanes, planeCountBits, reversible } from "./settings";

const SCALED_PREFIX: u32 = 0b01;
const RAW_PREFIX: u32 = 0b11;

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
function planesNeeded<I>(at: usize, stop: usize): v128 {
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
function describeReversible(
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

/** Scales one vector to integers, and returns the bits that would not come back. */
function scaleExactly<F>(at: usize, scales: v128, units: v128): v128 {
  const values = v128.load(at, VALUES);
  const scaled = v128.mul<F>(values, scales);
  const integers = inline.always(truncate<F>(scaled));
  v128.store(at, integers, INTEGERS);
  // Adding zero turns -0 into 0, as going through an integer does.
  const whole =
    sizeof<F>() === 4
      ? f32x4.convert_i32x4_s(integers)
      : f64x2.add(f64x2.trunc(scaled), f64x2.splat(0));
  return v128.xor(v128.mul<F>(whole, units), values);
}

/** Scales a group to integers, and returns a mask of the blocks in which that loses a bit. */
function scaleGroup<F>(at: usize, stop: usize, exponents: v128): v128 {
  const scales = scalesOf<F>(exponents);
  const firstUnits = inline.always(unitsOf<F>(exponents, false));
  const secondUnits = inline.always(unitsOf<F>(exponents, true));
  let first = i32x4.splat(0);
  let second = first;
  do {
    first = v128.or(first, inline.always(scaleExactly<F>(at, firstOfPair<F>(scales), firstUnits)));
    second = v128.or(
      second,
      inline.always(scaleExactly<F>(at + 16, secondOfPair<F>(scales), secondUnits)),
    );
    at += 32;
  } while (at < stop);
  return v128.not(v128.and(isZero(allWords<F>(first, second)), canScale<F>(exponents)));
}

function takeRawBits<F>(at: usize, isRaw: v128): void {
  const raw = inline.always(flipNegatives<F>(v128.load(at, VALUES)));
  v128.store(at, v128.bitselect(raw, v128.load(at, INTEGERS), isRaw), INTEGERS);
}

export function describeReversibleFloats<F>(groups: u32): void {
  for (let slot: usize = 0, start: usize = 0; slot < 16 * groups; slot += 16) {
    const stop = start + groupBytes<F>();
    const exponents = exponentsOf<F>(inline.always(largestOf<F>(VALUES + start, VALUES + stop)));
    // Checks are on only where limits on bits or planes make this coder lossy.
    const nonFinite = i32x4.bitmask(i32x4.eq(exponents, i32x4.splat(nonFiniteExponent<F>())));
    if (checked && nonFinite) {
      refuseNonFinite<F>(slot + 4 * ctz(nonFinite));
      return;
    }
    const isRaw = inline.always(scaleGroup<F>(start, stop, exponents));
    for (let at = v128.any_true(isRaw) ? start : stop; at < stop; at += 32) {
      inline.always(takeRawBits<F>(at, firstMask<F>(isRaw)));
      inline.always(takeRawBits<F>(at + 16, secondMask<F>(isRaw)));
    }
    const needed = inline.always(planesNeeded<F>(start, stop));
    const scaled = v128.or(i32x4.shl(exponents, 2), i32x4.splat(SCALED_PREFIX));
    const prefixes = v128.bitselect(i32x4.splat(RAW_PREFIX), scaled, isRaw);
    const lengths = i32x4.add(v128.andnot(i32x4.splat(exponentBits), isRaw), i32x4.splat(2));
    inline.always(describeReversible(slot, needed, prefixes, lengths, isZero(needed)));
    v128.store(slot, i32x4.splat(<i32>checked), SUSPECTS);
    start = stop;
  }
}

/** Copies one vector to `INTEGERS`. In the result, a value's top bit is whether its top two differ. */
function takeIntegers<I>(at: usize): v128 {
  const values = v128.load(at, VALUES);
  v128.store(at, values, INTEGERS);
  return v128.xor(values, v128.add<I>(values, values));
}

export function describeIntegers<I>(groups: u32): void {
  const zero = i32x4.splat(0);
  for (let slot: usize = 0, start: usize = 0; slot < 16 * groups; slot += 16) {
    const stop = start + groupBytes<I>();
    // The lossy transform needs a spare bit: it can overflow where the top two bits differ.
    let wide = i32x4.splat(firstSuspectExponent <= 0 ? -1 : 0);
    for (let at = start; at < stop; at += 32) {
      wide = v128.or(wide, topWords<I>(takeIntegers<I>(at), takeIntegers<I>(at + 16)));
    }
    v128.store(slot, checked ? i32x4.shr_s(wide, 31) : zero, SUSPECTS);
    if (reversible) {
      inline.always(
        describeReversible(slot, inline.always(planesNeeded<I>(start, stop)), zero, zero, zero),
      );
    } else {
      v128.store(slot, i32x4.splat(maxPlanes), PLANE_COUNTS);
      v128.store(slot, zero, PREFIXES);
      v128.store(slot, zero, PREFIX_LENGTHS);
    }
    start = stop;
  }
}
