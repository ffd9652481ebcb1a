// Floats of 16, 32 or 64 bits, one at a time. A double holds any of them, and the exact product of
// two narrower ones, so one rounding at the end gives what their own arithmetic would.
import { lowBits, middle } from "./bits";

export function fractionBits(width: u32): u32 {
  return width === 64 ? 52 : width === 32 ? 23 : 10;
}

export function infinityBits(width: u32): u64 {
  return (middle(width) - 1) & ~lowBits(fractionBits(width));
}

/** A float's latent, which sorts as the float does. */
export function latentOfFloat(bits: u64, width: u32): u64 {
  return bits ^ select<u64>(lowBits(width), middle(width), bits >= middle(width));
}

export function floatOfLatent(latent: u64, width: u32): u64 {
  return latent ^ select<u64>(middle(width), lowBits(width), latent >= middle(width));
}

// Scaling by this lines the exponents of a half and a double up, subnormals included.
const HALF_SCALE = reinterpret<f64>((<u64>(1023 + 1008)) << 52);

/** The value of bits that have no sign and are not NaN. */
export function magnitudeOf(bits: u64, width: u32): f64 {
  if (width === 64) return reinterpret<f64>(bits);
  if (width === 32) return reinterpret<f32>(<u32>bits);
  if (bits < 0x400) return <f64>(<i32>bits) / 16777216;
  return bits < 0x7c00 ? reinterpret<f64>(bits << 42) * HALF_SCALE : f64.POSITIVE_INFINITY;
}

/** The bits of the float nearest to a magnitude. */
export function bitsOfMagnitude(value: f64, width: u32): u64 {
  if (width === 64) return reinterpret<u64>(value);
  if (width === 32) return reinterpret<u32>(<f32>value);
  if (value < 1.0 / 16384) return <u64>nearest(value * 16777216);
  const bits = reinterpret<u64>(value / HALF_SCALE);
  const toEven = lowBits(41) + ((bits >> 42) & 1);
  return min<u64>((bits + toEven) >> 42, 0x7c00);
}

/** From here up, floats skip integers, so a multiplier counts floats instead. */
function firstSparse(width: u32): u64 {
  return (<u64>2) << fractionBits(width);
}

/** What turns the count of a sparse multiplier into its bits. */
export function sparseShift(width: u32): u64 {
  return bitsOfMagnitude(<f64>(<i64>firstSparse(width)), width) - firstSparse(width);
}

/** The latent of the whole number nearest to `float / base`, where `base` is positive. */
export function multiplierOf(float: u64, base: f64, width: u32): u64 {
  const unsigned = float & (middle(width) - 1);
  let count = unsigned - sparseShift(width);
  if (unsigned < infinityBits(width)) {
    const whole = nearest(magnitudeOf(unsigned, width) / base);
    const isDense = whole < <f64>(<i64>firstSparse(width));
    count = isDense ? <u64>(<i64>whole) : bitsOfMagnitude(whole, width) - sparseShift(width);
  }
  return float === unsigned ? middle(width) + count : middle(width) - 1 - count;
}

/** The bits of `multiplier × base`. A NaN passes through made quiet, as on x86 and ARM. */
export function productOf(multiplier: u64, base: f64, width: u32): u64 {
  const sign = middle(width);
  const isNegative = multiplier < sign;
  const count = isNegative ? sign - 1 - multiplier : multiplier - sign;
  const signs = select<u64>(sign, 0, isNegative);
  const flip = select<u64>(sign, 0, base < 0);
  if (count < firstSparse(width)) {
    return bitsOfMagnitude(<f64>(<i64>count) * abs(base), width) ^ signs ^ flip;
  }
  const sparse = ((count + sparseShift(width)) & lowBits(width)) ^ signs;
  const unsigned = sparse & (sign - 1);
  if (unsigned > infinityBits(width)) return sparse | middle(fractionBits(width));
  return bitsOfMagnitude(magnitudeOf(unsigned, width) * abs(base), width) ^ (sparse & sign) ^ flip;
}
