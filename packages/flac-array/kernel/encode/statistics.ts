// What choosing a quantum and an offset needs to know about floats.
import { highHalves, sumOfLanes } from "../common/lanes";

/** Four doubles: the least value, the greatest, the mean and the standard deviation. */
const SUMMARY = memory.data(4 * 8, 16);
const STEP_BYTES: i32 = 64;

export function summaryAddress(): usize {
  return SUMMARY;
}

function pad<T>(end: usize, value: T): void {
  for (let at = 0; at < STEP_BYTES; at += 16) v128.store(end + at, v128.splat<T>(value));
}

/** The range passes over a NaN, which shows in the mean instead. */
function findRangeAndMean<T>(source: usize, count: i32): void {
  const end = source + count * sizeof<T>();
  const origin = v128.splat<T>(load<T>(source));
  pad<T>(end, load<T>(source));
  let least = origin;
  let most = origin;
  let sums = v128.splat<T>(0);
  for (let at = source; at < end; at += STEP_BYTES) {
    const a = v128.load(at);
    const b = v128.load(at, 16);
    const c = v128.load(at, 32);
    const d = v128.load(at, 48);
    least = v128.pmin<T>(least, v128.pmin<T>(v128.pmin<T>(a, b), v128.pmin<T>(c, d)));
    most = v128.pmax<T>(most, v128.pmax<T>(v128.pmax<T>(a, b), v128.pmax<T>(c, d)));
    const earlier = v128.add<T>(v128.sub<T>(a, origin), v128.sub<T>(b, origin));
    const later = v128.add<T>(v128.sub<T>(c, origin), v128.sub<T>(d, origin));
    sums = v128.add<T>(sums, v128.add<T>(earlier, later));
  }
  if (sizeof<T>() === 4) {
    least = f64x2.promote_low_f32x4(f32x4.pmin(least, highHalves(least, least)));
    most = f64x2.promote_low_f32x4(f32x4.pmax(most, highHalves(most, most)));
  }
  store<f64>(SUMMARY, min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1)));
  store<f64>(SUMMARY, max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1)), 8);
  store<f64>(SUMMARY, <f64>load<T>(source) + sumOfLanes<T>(sums) / count, 16);
}

/** Works on values scaled by `reach`, whose sums and squares neither overflow nor vanish. */
function findMoments<T>(source: usize, count: i32, centre: T, reach: f64): void {
  const end = source + count * sizeof<T>();
  pad<T>(end, centre);
  const centres = v128.splat<T>(centre);
  const scale = v128.splat<T>(<T>(1 / reach));
  let sums = v128.splat<T>(0);
  let squares = sums;
  for (let at = source; at < end; at += 32) {
    const a = v128.mul<T>(v128.sub<T>(v128.load(at), centres), scale);
    const b = v128.mul<T>(v128.sub<T>(v128.load(at, 16), centres), scale);
    sums = v128.add<T>(sums, v128.add<T>(a, b));
    squares = v128.add<T>(squares, v128.add<T>(v128.mul<T>(a, a), v128.mul<T>(b, b)));
  }
  const mean = sumOfLanes<T>(sums) / count;
  store<f64>(SUMMARY, <f64>centre + mean * reach, 16);
  store<f64>(SUMMARY, sqrt(max(sumOfLanes<T>(squares) / count - mean * mean, 0)) * reach, 24);
}

function summarise<T>(source: usize, count: i32, wantsDeviation: bool): void {
  findRangeAndMean<T>(source, count);
  const least = load<f64>(SUMMARY);
  const most = load<f64>(SUMMARY, 8);
  const mean = load<f64>(SUMMARY, 16);
  const hasOverflowed = !Number.isFinite(mean) || !Number.isFinite(<T>(most - least));
  store<f64>(SUMMARY, 0, 24);
  if (!wantsDeviation && !hasOverflowed) return;
  const smallestNormal = sizeof<T>() === 4 ? <f64>f32.MIN_NORMAL_VALUE : f64.MIN_NORMAL_VALUE;
  const reach = max(most / 2 - least / 2, smallestNormal);
  findMoments<T>(source, count, <T>(hasOverflowed ? least / 2 + most / 2 : mean), reach);
}

/** Fills the summary from floats of `width` bytes. The mean is NaN if any is not finite. */
export function measure(source: usize, count: i32, width: i32, wantsDeviation: bool): void {
  if (width === 4) summarise<f32>(source, count, wantsDeviation);
  else summarise<f64>(source, count, wantsDeviation);
}
