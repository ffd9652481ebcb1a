/** The exponent of a positive double: floor(log2(x)). */
export function exponentOf(x: f64): i32 {
  return <i32>(reinterpret<u64>(x) >> 52) - 1023;
}

/** To within 0.0002, which is enough to compare sizes. */
export function log2(x: f64): f64 {
  const mantissa = reinterpret<f64>(((reinterpret<u64>(x) << 12) >> 12) | reinterpret<u64>(1.0));
  // ln(m) = 2 (z + z³/3 + z⁵/5 + …)
  const z = (mantissa - 1) / (mantissa + 1);
  const square = z * z;
  return exponentOf(x) + 2 * Math.LOG2E * z * (1 + square * (1.0 / 3 + square * 0.215));
}

/** To within 0.09: a double's bits, read as a fixed-point number. */
export function roughLog2(x: f64): f64 {
  return <f64>reinterpret<i64>(x) * f64.EPSILON - 1023;
}
