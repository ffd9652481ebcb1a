// What choosing a quantum and an offset needs to know about floats.
import { highHalves, sumOfDoubles } from "../common/lanes";
import { padValues } from "./input";

/** Four doubles: the least value, the greatest, the mean and the standard deviation. */
const SUMMARY = memory.data(4 * 8, 16);
const SMALLEST_NORMAL: f64 = 2.2250738585072014e-308;

export function summaryAddress(): usize {
  return SUMMARY;
}

function lesser<T>(a: v128, b: v128): v128 {
  return v128.pmin<T>(a, b);
}

function greater<T>(a: v128, b: v128): v128 {
  return v128.pmax<T>(a, b);
}

/** Passes over a NaN, which shows in the mean instead. */
function findRange<T>(source: usize, count: i32): void {
  let least = v128.splat<T>(load<T>(source));
  let most = least;
  for (let at = source; at < source + count * sizeof<T>(); at += 64) {
    const a = v128.load(at);
    const b = v128.load(at, 16);
    const c = v128.load(at, 32);
    const d = v128.load(at, 48);
    least = lesser<T>(least, lesser<T>(lesser<T>(a, b), lesser<T>(c, d)));
    most = greater<T>(most, greater<T>(greater<T>(a, b), greater<T>(c, d)));
  }
  if (sizeof<T>() === 4) {
    least = f64x2.promote_low_f32x4(lesser<T>(least, highHalves(least, least)));
    most = f64x2.promote_low_f32x4(greater<T>(most, highHalves(most, most)));
  }
  store<f64>(SUMMARY, min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1)));
  store<f64>(SUMMARY, max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1)), 8);
}

function loadTwo<T>(at: usize): v128 {
  return sizeof<T>() === 8 ? v128.load(at) : f64x2.promote_low_f32x4(v128.load64_zero(at));
}

/** Works on values scaled to [-1, 1], whose squares neither overflow nor vanish. */
function findMoments<T>(source: usize, count: i32): void {
  const least = load<f64>(SUMMARY);
  const most = load<f64>(SUMMARY, 8);
  const centre = <T>(least / 2 + most / 2);
  const reach = max(most / 2 - least / 2, SMALLEST_NORMAL);
  const end = source + count * sizeof<T>();
  v128.store(end, v128.splat<T>(centre));
  v128.store(end, v128.splat<T>(centre), 16);
  const centres = f64x2.splat(centre);
  const scale = f64x2.splat(1 / reach);
  let sums = f64x2.splat(0);
  let squares = sums;
  for (let at = source; at < end; at += 4 * sizeof<T>()) {
    const a = f64x2.mul(f64x2.sub(loadTwo<T>(at), centres), scale);
    const b = f64x2.mul(f64x2.sub(loadTwo<T>(at + 2 * sizeof<T>()), centres), scale);
    sums = f64x2.add(sums, f64x2.add(a, b));
    squares = f64x2.add(squares, f64x2.add(f64x2.mul(a, a), f64x2.mul(b, b)));
  }
  const mean = sumOfDoubles(sums) / count;
  store<f64>(SUMMARY, centre + mean * reach, 16);
  store<f64>(SUMMARY, sqrt(max(sumOfDoubles(squares) / count - mean * mean, 0)) * reach, 24);
}

/** Fills the summary from floats of `width` bytes. The mean is NaN if any is not finite. */
export function measure(source: usize, count: i32, width: i32): void {
  padValues(source, count, width);
  if (width === 4) {
    findRange<f32>(source, count);
    findMoments<f32>(source, count);
  } else {
    findRange<f64>(source, count);
    findMoments<f64>(source, count);
  }
}
