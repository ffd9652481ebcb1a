// Powers of two through a float's own bits: exact, and much faster than `**` and `Math.log2`.
const float = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));
const BIAS = 1023;

export function powerOfTwo(exponent: number): number {
  if (exponent <= -BIAS || exponent > BIAS) return 2 ** exponent;
  float.setUint32(0, (exponent + BIAS) << 20);
  float.setUint32(4, 0);
  return float.getFloat64(0);
}

/** The exponent of the largest power of two that is not above a number. For 0 it is -Infinity. */
export function floorLog2(value: number): number {
  if (value === 0) return Number.NEGATIVE_INFINITY;
  float.setFloat64(0, value);
  const field = float.getUint32(0) >>> 20;
  return field > 0 ? field - BIAS : floorLog2(value * 2 ** 64) - 64;
}
