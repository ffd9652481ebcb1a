// Small SIMD steps that WebAssembly has no fast instruction for.
//
// Loops that use their constants are `do` loops: V8 rebuilds a constant in every turn of a `for`.

export const TWO_TO_31: f64 = 2147483648;
export const TWO_TO_32: f64 = 4294967296;

/** 1.5 × 2^52. Adding it to a whole number leaves that integer in the low bits of the sum. */
const INTEGER_BIAS: f64 = 6755399441055744;

/** Four whole doubles as 32-bit integers, modulo 2^32. */
export function toIntegers(first: v128, second: v128): v128 {
  const bias = f64x2.splat(INTEGER_BIAS);
  return v128.shuffle<i32>(f64x2.add(first, bias), f64x2.add(second, bias), 0, 2, 4, 6);
}

/** Stores four 32-bit integers as doubles. */
export function storeAsDoubles(address: usize, integers: v128): void {
  v128.store(address, f64x2.convert_low_i32x4_s(integers));
  v128.store(address, f64x2.convert_low_i32x4_s(highHalves(integers, integers)), 16);
}

export function lowHalves(a: v128, b: v128): v128 {
  return v128.shuffle<i64>(a, b, 0, 2);
}

export function highHalves(a: v128, b: v128): v128 {
  return v128.shuffle<i64>(a, b, 1, 3);
}

/** All ones in the first `count` 32-bit lanes. */
export function firstLanes(count: i32): v128 {
  return i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(count));
}

/** For f32 or f64. */
export function sumOfLanes<T>(lanes: v128): f64 {
  if (sizeof<T>() === 8) return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
  const pairs = f32x4.add(lanes, highHalves(lanes, lanes));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

export function sumOfIntegers(lanes: v128): u32 {
  const pairs = i32x4.add(lanes, highHalves(lanes, lanes));
  return i32x4.extract_lane(pairs, 0) + i32x4.extract_lane(pairs, 1);
}

/** The bits that are set in any 32-bit lane. */
export function unionOfLanes(lanes: v128): u32 {
  const pairs = v128.or(lanes, highHalves(lanes, lanes));
  return i32x4.extract_lane(pairs, 0) | i32x4.extract_lane(pairs, 1);
}

export function reverseBytes(bytes: v128): v128 {
  return i8x16.swizzle(bytes, i8x16(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0));
}

export function largestOfLanes(lanes: v128): u32 {
  const pairs = i32x4.max_u(lanes, highHalves(lanes, lanes));
  return max<u32>(i32x4.extract_lane(pairs, 0), i32x4.extract_lane(pairs, 1));
}

/** Nonzero in the lane of each of four doubles that is NaN or does not round to a 32-bit integer. */
export function misfits(first: v128, second: v128): v128 {
  // Moved up by 2^31, an integer that fits leaves the bias's high word as it is.
  const bias = f64x2.splat(INTEGER_BIAS + TWO_TO_31);
  const highWords = v128.shuffle<f32>(f64x2.add(first, bias), f64x2.add(second, bias), 1, 3, 5, 7);
  return v128.xor(highWords, i32x4.splat(<i32>(reinterpret<u64>(INTEGER_BIAS) >> 32)));
}

/** Maps 0, -1, 1, -2, … to 0, 1, 2, 3, … */
export function fold(integers: v128): v128 {
  return v128.xor(i32x4.add(integers, integers), i32x4.shr_s(integers, 31));
}
