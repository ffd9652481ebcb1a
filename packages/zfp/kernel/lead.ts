// Most blocks start with planes that are empty, each coded as 0, and then with planes that hold only
// the mean: 110 for the first, and its bit and a 0 for each further one. In smooth data this "lead"
// is half of all planes, so it is coded at one step. `means` has their bits, on every second bit.
import { lowBits } from "./bits";
import { high8, low8 } from "./interleave";

/** The most planes of each kind that one step takes. */
export const EMPTY_STEP: u32 = 24;
export const MEAN_STEP: u32 = 16;

const EVEN_BITS: u32 = 0x55555555;

/** Each nibble of the low eight bytes, in the low half of a byte. */
function nibblesOf(bytes: v128): v128 {
  return low8(bytes, i16x8.shr_u(bytes, 4));
}

// Reading, from a window of the stream.

export function countEmptyPlanes(window: u64, limit: u32): u32 {
  return min(<u32>ctz(window | (1 << EMPTY_STEP)), limit);
}

/** `window` starts after the empty planes. */
export function countMeanPlanes(window: u64, limit: u32): u32 {
  const pairs = <u32>(window >> 1);
  const doesNotOpen = ~(pairs & <u32>window) & 1;
  return min(ctz((pairs & ~EVEN_BITS) | doesNotOpen | (1 << 31)) >> 1, limit);
}

export function meansOf(window: u64, count: u32): u32 {
  return <u32>(window >> 1) & ((1 << (2 * count)) - 1);
}

export function leadLength(empty: u32, means: u32): u32 {
  return empty + 2 * means + <u32>(means > 0);
}

/** Stores 16 planes that are one word of type P each. */
export function storeMeanPlanes<P>(to: usize, means: u32): void {
  if (sizeof<P>() === 2) {
    const places = i16x8(1, 4, 16, 64, 256, 1024, 4096, 16384);
    const one = i16x8.splat(1);
    v128.store(to, i16x8.min_u(v128.and(i16x8.splat(<i16>means), places), one));
    v128.store(to, i16x8.min_u(v128.and(i16x8.splat(<i16>(means >> 16)), places), one), 16);
    return;
  }
  const pair = i64x2(means, means >> 2);
  const one = i64x2.splat(1);
  v128.store(to, v128.and(pair, one));
  v128.store(to, v128.and(i64x2.shr_u(pair, 4), one), 16);
  v128.store(to, v128.and(i64x2.shr_u(pair, 8), one), 32);
  v128.store(to, v128.and(i64x2.shr_u(pair, 12), one), 48);
  v128.store(to, v128.and(i64x2.shr_u(pair, 16), one), 64);
  v128.store(to, v128.and(i64x2.shr_u(pair, 20), one), 80);
  v128.store(to, v128.and(i64x2.shr_u(pair, 24), one), 96);
  v128.store(to, v128.and(i64x2.shr_u(pair, 28), one), 112);
}

/** The same for planes of four bits: moves bit 2i to bit 4i. */
export function storeMeanNibbles(to: usize, means: u32): void {
  const nibbles = nibblesOf(i32x4.splat(means));
  const second = i16x8.shl(v128.and(nibbles, i8x16.splat(4)), 2);
  v128.store64_lane(to, v128.or(v128.and(nibbles, i8x16.splat(1)), second), 0);
}

// Writing, from 16 planes.

/** Eight planes as 16-bit lanes. Saturation keeps 0 and 1 apart from all else. */
function narrowPlanes<P>(from: usize): v128 {
  if (sizeof<P>() === 2) return v128.load(from);
  const early = i16x8.narrow_i32x4_s(v128.load(from), v128.load(from, 16));
  return i16x8.narrow_i32x4_s(
    early,
    i16x8.narrow_i32x4_s(v128.load(from, 32), v128.load(from, 48)),
  );
}

/** Two bits for each of 16 planes, given as bytes: the mean's, and whether there is any other. */
function surveyOf(planes: v128): u32 {
  const means = i16x8.shl(planes, 7);
  const others = i8x16.eq(i8x16.max_u(planes, i8x16.splat(2)), planes);
  return i8x16.bitmask(low8(means, others)) | (i8x16.bitmask(high8(means, others)) << 16);
}

export function surveyPlanes<P>(from: usize): u32 {
  const early = inline.always(narrowPlanes<P>(from));
  const late = inline.always(narrowPlanes<P>(from + 8 * sizeof<P>()));
  return inline.always(surveyOf(i8x16.narrow_i16x8_s(early, late)));
}

export function surveyNibbles(from: usize): u32 {
  return inline.always(surveyOf(v128.and(nibblesOf(v128.load64_zero(from)), i8x16.splat(15))));
}

/** How many of the surveyed planes are in the lead. */
export function countLeadPlanes(survey: u32, limit: u32): u32 {
  return min(ctz(survey & ~EVEN_BITS) >> 1, limit);
}

export function leadMeans(survey: u32, count: u32): u64 {
  return survey & lowBits(2 * count);
}

/** How many of the lead's planes are empty. */
export function countUnopened(means: u64, count: u32): u32 {
  return min(<u32>ctz(means) >> 1, count);
}

/** The code of a whole lead: the first 1 is doubled, and the planes before it take one bit each. */
export function leadCode(means: u64, empty: u32): u64 {
  return ((means << 1) | (means & -means)) >> empty;
}
