import { Layout } from "../../src/stream/kernel-codes";
import { TWO_TO_32, toIntegers } from "../common/lanes";
import { isInRange, layout, offset, padPlane, step } from "./output-format";

/** Two channels as the low and high words of 64-bit values. */
export function writeWords<T>(target: usize, lows: usize, highs: usize, count: i32): bool {
  padPlane(lows, count);
  padPlane(highs, count);
  const offsets = f64x2.splat(offset);
  const steps = f64x2.splat(step);
  const wordSize = f64x2.splat(TWO_TO_32);
  const zero = f64x2.splat(0);
  let least = zero;
  let most = zero;
  let at = 0;
  do {
    const low = v128.load(lows + at);
    const high = v128.load(highs + at);
    least = f64x2.pmin(least, f64x2.pmin(low, high));
    most = f64x2.pmax(most, f64x2.pmax(low, high));
    if (isFloat<T>()) {
      // Both terms are exact, so the sum rounds once, as converting the 64-bit integer would.
      const unsignedLow = f64x2.add(low, v128.and(f64x2.lt(low, zero), wordSize));
      const integer = f64x2.add(f64x2.mul(high, wordSize), unsignedLow);
      v128.store(target + at, f64x2.add(offsets, f64x2.mul(steps, integer)));
    } else {
      const words = inline.always(toIntegers(low, high));
      v128.store(target + at, v128.shuffle<i32>(words, words, 0, 2, 1, 3));
    }
    at += 16;
  } while (at < count * 8);
  return isInRange(least, most);
}

function writeUnderConstant<T>(target: usize, lows: usize, high: f64, count: i32): bool {
  padPlane(lows, count);
  const offsets = f64x2.splat(offset);
  const steps = f64x2.splat(step);
  const highs = isFloat<T>() ? f64x2.splat(high * TWO_TO_32) : i32x4.splat(<i32>high);
  let least = f64x2.splat(0);
  let most = least;
  let at = 0;
  do {
    const a = v128.load(lows + at);
    const b = v128.load(lows + at, 16);
    least = f64x2.pmin(least, f64x2.pmin(a, b));
    most = f64x2.pmax(most, f64x2.pmax(a, b));
    if (isFloat<T>()) {
      v128.store(target + at, f64x2.add(offsets, f64x2.mul(steps, f64x2.add(highs, a))));
      v128.store(target + at, f64x2.add(offsets, f64x2.mul(steps, f64x2.add(highs, b))), 16);
    } else {
      const words = inline.always(toIntegers(a, b));
      v128.store(target + at, v128.shuffle<i32>(words, highs, 0, 4, 1, 5));
      v128.store(target + at, v128.shuffle<i32>(words, highs, 2, 6, 3, 7), 16);
    }
    at += 32;
  } while (at < count * 8);
  // The floats took each low word as signed.
  const hasNegative = v128.any_true(f64x2.lt(least, f64x2.splat(0)));
  return isInRange(least, most) && !(isFloat<T>() && hasNegative);
}

/** The short way for 64-bit values that share their high word. False if it does not apply. */
export function writeLowWords(target: usize, lows: usize, high: f64, count: i32): bool {
  if (layout === Layout.Float64) return writeUnderConstant<f64>(target, lows, high, count);
  return layout === Layout.Int64 && writeUnderConstant<i64>(target, lows, high, count);
}
