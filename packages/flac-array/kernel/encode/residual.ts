// residual[t] = ceil((2^shift × sample[t] - sum of coefficient[j] × sample[t - 1 - j]) / 2^shift)
import { fold, TWO_TO_31 } from "../common/lanes";
import { Candidate } from "./candidate";
import { MAX_LINEAR_ORDER } from "./levels";
import { greatestSample, leastSample } from "./planes";
import { computeWideResidual } from "./wide-residual";

/** Each coefficient in all lanes of a vector. */
const WEIGHTS = memory.data(MAX_LINEAR_ORDER * 16, 16);

/** Whether the numerator always fits in 32 bits. Its terms may then wrap, as the wraps cancel. */
function isNarrow(candidate: Candidate): bool {
  const unit = 1 << candidate.shift;
  let sum = unit;
  let magnitudes = unit;
  for (let tap = 0; tap < candidate.order; tap++) {
    sum -= load<i32>(candidate.coefficients + tap * 4);
    magnitudes += abs(load<i32>(candidate.coefficients + tap * 4));
  }
  const centre = (<f64>greatestSample + leastSample) / 2;
  const reach = greatestSample - centre;
  return abs(centre * sum) + reach * magnitudes + unit < TWO_TO_31;
}

function computeNarrowResidual(candidate: Candidate, plane: usize, count: i32): void {
  const order = candidate.order;
  const shift = candidate.shift;
  for (let tap = 0; tap < order; tap++) {
    v128.store(WEIGHTS + tap * 16, v128.load32_splat(candidate.coefficients + tap * 4));
  }
  const roundUp = i32x4.splat((1 << shift) - 1);
  const residual = candidate.residual;
  let at = order * 4;
  do {
    let past = plane + at;
    let a = i32x4.add(i32x4.shl(v128.load(past), shift), roundUp);
    let b = i32x4.add(i32x4.shl(v128.load(past, 16), shift), roundUp);
    let c = i32x4.add(i32x4.shl(v128.load(past, 32), shift), roundUp);
    let d = i32x4.add(i32x4.shl(v128.load(past, 48), shift), roundUp);
    for (let weights = WEIGHTS; weights < WEIGHTS + order * 16; weights += 16) {
      const weight = v128.load(weights);
      past -= 4;
      a = i32x4.sub(a, i32x4.mul(weight, v128.load(past)));
      b = i32x4.sub(b, i32x4.mul(weight, v128.load(past, 16)));
      c = i32x4.sub(c, i32x4.mul(weight, v128.load(past, 32)));
      d = i32x4.sub(d, i32x4.mul(weight, v128.load(past, 48)));
    }
    v128.store(residual + at, fold(i32x4.shr_s(a, shift)));
    v128.store(residual + at, fold(i32x4.shr_s(b, shift)), 16);
    v128.store(residual + at, fold(i32x4.shr_s(c, shift)), 32);
    v128.store(residual + at, fold(i32x4.shr_s(d, shift)), 48);
    at += 64;
  } while (at < count * 4);
}

/**
 * Needs the plane's range. False if a residual does not fit in 32 bits. Those of the warm-up
 * samples are set to zero.
 */
export function computeResidual(candidate: Candidate, plane: usize, count: i32): bool {
  for (let t = 0; t < candidate.order; t++) store<u32>(candidate.residual + t * 4, 0);
  if (!isNarrow(candidate)) return computeWideResidual(candidate, plane, count);
  computeNarrowResidual(candidate, plane, count);
  return true;
}
