// From the floats of a batch to its integers, and each block's prefix, for the reversible coder. A
// block is scaled as in the lossy coder if that loses nothing. If not, its floats' bits are coded.
import { groupBytes, INTEGERS, SUSPECTS, VALUES } from "./batch";
import { checked } from "./checks";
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
import { allWords, firstMask, firstOfPair, isZero, secondMask, secondOfPair } from "./lanes";
import { refuseNonFinite } from "./odd-blocks";
import { describeReversible, planesNeeded } from "./reversible-prefix";
import { exponentBits } from "./settings";

const SCALED_PREFIX: u32 = 0b01;
const RAW_PREFIX: u32 = 0b11;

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
