// A block of floats shares one exponent, e: its biased form is one more than the largest value's
// exponent field. The integers are the values times 2^(bits - 2 - e), with the fraction dropped.
import { even32, odd32 } from "./interleave";
import { firstOfPair, secondOfPair } from "./lanes";

export function mantissaBits<F>(): i32 {
  return sizeof<F>() === 4 ? 23 : 52;
}

export function exponentBias<F>(): i32 {
  return sizeof<F>() === 4 ? 127 : 1023;
}

/** The bits of an integer that the largest value of a block fills. */
export function integerBits<F>(): i32 {
  return 8 * <i32>sizeof<F>() - 2;
}

/** The biased exponent that a NaN or an infinity gives its block. */
export function nonFiniteExponent<F>(): i32 {
  return 2 * exponentBias<F>() + 2;
}

/** Where the exponent field starts in a float's top word. */
export function fieldShift<F>(): i32 {
  return mantissaBits<F>() % 32;
}

/** For each block of a group, the top word of what its values are multiplied by. */
export function scalesOf<F>(exponents: v128): v128 {
  const fields = i32x4.sub(i32x4.splat(2 * exponentBias<F>() + integerBits<F>()), exponents);
  return i32x4.shl(fields, fieldShift<F>());
}

/** Whether each block's scale is finite, and its values too. */
export function canScale<F>(exponents: v128): v128 {
  const isLargeEnough = i32x4.gt_s(exponents, i32x4.splat(integerBits<F>() - 1));
  return v128.and(isLargeEnough, i32x4.lt_s(exponents, i32x4.splat(nonFiniteExponent<F>())));
}

/**
 * What integers are multiplied by, in the first or the second vector of a pair. It is made as a
 * product of two normal powers of two, since it may itself be subnormal or zero.
 */
export function unitsOf<F>(exponents: v128, second: bool): v128 {
  const sum = i32x4.add(exponents, i32x4.splat(exponentBias<F>() - integerBits<F>()));
  const a = i32x4.shl(i32x4.shr_u(sum, 1), fieldShift<F>());
  const b = i32x4.sub(i32x4.shl(sum, fieldShift<F>()), a);
  if (second) return v128.mul<F>(secondOfPair<F>(a), secondOfPair<F>(b));
  return v128.mul<F>(firstOfPair<F>(a), firstOfPair<F>(b));
}

/** For each block of a group, the top word of its largest magnitude: 0 only if all are zero. */
export function largestOf<F>(cells: usize, stop: usize): v128 {
  // Magnitudes sort as their bits do. Of a float64, the low word only tells zero from subnormal.
  const magnitude = sizeof<F>() === 4 ? i32x4.splat(i32.MAX_VALUE) : i64x2.splat(i64.MAX_VALUE);
  let first = i32x4.splat(0);
  let second = first;
  do {
    const a = i32x4.max_u(
      v128.and(v128.load(cells), magnitude),
      v128.and(v128.load(cells, 32), magnitude),
    );
    const b = i32x4.max_u(
      v128.and(v128.load(cells, 16), magnitude),
      v128.and(v128.load(cells, 48), magnitude),
    );
    first = i32x4.max_u(first, a);
    second = i32x4.max_u(second, b);
    cells += 64;
  } while (cells < stop);
  if (sizeof<F>() === 4) return i32x4.max_u(first, second);
  return v128.or(odd32(first, second), i32x4.min_u(even32(first, second), i32x4.splat(1)));
}

export function exponentsOf<F>(largest: v128): v128 {
  return i32x4.add(i32x4.shr_u(largest, fieldShift<F>()), i32x4.min_u(largest, i32x4.splat(1)));
}

// WebAssembly has no SIMD conversions for 64-bit integers. These work on 32-bit halves, which sit
// in the low mantissa bits of a float near 2^52 (for the low half) or 2^84 (for the high half).

export function truncate<F>(values: v128): v128 {
  if (sizeof<F>() === 4) return i32x4.trunc_sat_f32x4_s(values);
  const highBase = i64x2.splat(0x4538000000000000);
  const lowBase = i64x2.splat(0x4338000000000000);
  const whole = f64x2.trunc(values);
  const high = f64x2.add(whole, highBase);
  const low = f64x2.add(f64x2.sub(whole, f64x2.sub(high, highBase)), lowBase);
  return i64x2.add(i64x2.shl(high, 32), i64x2.sub(low, lowBase));
}

export function toFloats<F>(integers: v128): v128 {
  if (sizeof<F>() === 4) return f32x4.convert_i32x4_s(integers);
  const high = v128.xor(i64x2.shr_u(integers, 32), i64x2.splat(0x4530000080000000));
  const low = v128.or(v128.and(integers, i64x2.splat(0xffffffff)), i64x2.splat(0x4330000000000000));
  return f64x2.add(f64x2.sub(high, i64x2.splat(0x4530000080100000)), low);
}

/** Between a float's bits and an integer that sorts as the float does, in either direction. */
export function flipNegatives<F>(bits: v128): v128 {
  if (sizeof<F>() === 4) return v128.xor(bits, i32x4.shr_u(i32x4.shr_s(bits, 31), 1));
  const signs = i32x4.shr_s(v128.shuffle<u32>(bits, bits, 1, 1, 3, 3), 31);
  return v128.xor(bits, i64x2.shr_u(signs, 1));
}
