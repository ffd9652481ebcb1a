// From the exponents and planes of a batch to its values.
import { blockAt, INTEGERS, RAW_BITS } from "./batch";
import { flipNegatives, toFloats, unitOf } from "./floats";
import { blockBytes, rank, reversible, Type, type } from "./settings";
import { planesToIntegers32, planesToIntegers64 } from "./transform";

function restoreFloats<F>(to: usize, count: u32): void {
  const bytes = <usize>blockBytes;
  for (let index: u32 = 0, at: usize = 0; index < count; index++) {
    const exponent = blockAt(index).exponent;
    const stop = at + bytes;
    if (exponent === RAW_BITS) {
      for (; at < stop; at += 16) v128.store(to + at, flipNegatives<F>(v128.load(at, INTEGERS)));
    } else {
      const unit = v128.splat<F>(unitOf<F>(exponent));
      for (; at < stop; at += 16) {
        v128.store(to + at, v128.mul<F>(inline.always(toFloats<F>(v128.load(at, INTEGERS))), unit));
      }
    }
  }
}

/** Makes float64 values from the high halves of their integers. */
function restoreFromHighHalves(to: usize, count: u32): void {
  const bytes = <usize>blockBytes;
  for (let index: u32 = 0, from = INTEGERS; index < count; index++) {
    const unit = f64x2.splat(unitOf<f64>(blockAt(index).exponent) * 4294967296.0);
    for (const stop = to + bytes; to < stop; to += 32, from += 16) {
      v128.store(to, f64x2.mul(f64x2.convert_low_i32x4_s(v128.load64_zero(from)), unit));
      v128.store(to, f64x2.mul(f64x2.convert_low_i32x4_s(v128.load64_zero(from, 8)), unit), 16);
    }
  }
}

/** `planeCount` is the most that any block has. */
export function restoreValues(to: usize, count: u32, planeCount: u32): void {
  if (type === Type.Int32) {
    planesToIntegers32(to, count);
  } else if (type === Type.Int64) {
    planesToIntegers64(to, count, planeCount);
  } else if (type === Type.Float32) {
    planesToIntegers32(INTEGERS, count);
    restoreFloats<f32>(to, count);
  } else if (!reversible && planeCount + 2 * rank <= 32) {
    // Each axis shifts bits down by two at most, so the low halves stay zero throughout.
    planesToIntegers32(INTEGERS, count);
    restoreFromHighHalves(to, count);
  } else {
    planesToIntegers64(INTEGERS, count, planeCount);
    restoreFloats<f64>(to, count);
  }
}
