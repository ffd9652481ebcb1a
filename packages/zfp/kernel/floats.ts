// A block of floats shares one exponent, e: its biased form is one more than the largest value's
// exponent field. The integers are the values times 2^(bits - 2 - e), with the fraction dropped.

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

/** The power of two with this exponent field: subnormal or zero if the field is below 1. */
function powerOfTwo<F>(field: i32): F {
  const one = (<u64>1) << mantissaBits<F>();
  const bits = select(one * field, one >> (1 - field), field > 0);
  return sizeof<F>() === 4 ? <F>reinterpret<f32>(<u32>bits) : <F>reinterpret<f64>(bits);
}

/** What values are multiplied by. It overflows for exponents below `integerBits`. */
export function scaleOf<F>(exponent: i32): F {
  return powerOfTwo<F>(2 * exponentBias<F>() + integerBits<F>() - exponent);
}

/** What integers are multiplied by. */
export function unitOf<F>(exponent: i32): F {
  return powerOfTwo<F>(exponent - integerBits<F>());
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
