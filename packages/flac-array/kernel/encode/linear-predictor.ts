// From an autocorrelation to the predictor that should give the smallest subframe.
import { CORRELATIONS } from "./autocorrelation";
import { Candidate } from "./candidate";
import { MAX_LINEAR_ORDER } from "./levels";
import { exponentOf, log2 } from "./logarithm";

const MAX_PRECISION: i32 = 15;
const MAX_SHIFT: i32 = 15;

/** Row `n` has the weights of the predictor of order `n`. */
const WEIGHTS = memory.data((MAX_LINEAR_ORDER + 1) * MAX_LINEAR_ORDER * 8, 16);

function weightAt(order: i32, tap: i32): usize {
  return WEIGHTS + (order * MAX_LINEAR_ORDER + tap) * 8;
}

/** One step of the Levinson-Durbin recursion. Takes and returns the energy left unpredicted. */
function extendTo(order: i32, energy: f64): f64 {
  const last = order - 1;
  let unexplained = load<f64>(CORRELATIONS + order * 8);
  for (let tap = 0; tap < last; tap++) {
    unexplained -= load<f64>(weightAt(last, tap)) * load<f64>(CORRELATIONS + (last - tap) * 8);
  }
  const reflection = unexplained / energy;
  for (let tap = 0; tap < last; tap++) {
    const mirrored = load<f64>(weightAt(last, last - 1 - tap));
    store<f64>(weightAt(order, tap), load<f64>(weightAt(last, tap)) - reflection * mirrored);
  }
  store<f64>(weightAt(order, last), reflection);
  return energy * (1 - reflection * reflection);
}

/**
 * The fraction bits past which a coefficient costs more than it saves. Rounding to `s` bits adds
 * about 4^-s / 12 of the signal's energy to the residual's.
 */
function usefulShift(count: i32, bitsSaved: f64): i32 {
  return min(<i32>(bitsSaved + 0.5 * log2(count)), MAX_SHIFT);
}

/** Each weight takes up the rounding error of the one before, which keeps their sum right. */
function quantise(candidate: Candidate, order: i32, wantedShift: i32): bool {
  let largest: f64 = 0;
  for (let tap = 0; tap < order; tap++)
    largest = max(largest, abs(load<f64>(weightAt(order, tap))));
  const shift = min(wantedShift, MAX_PRECISION - 2 - exponentOf(largest));
  if (shift < 0) return false;
  const limit = <f64>((1 << (MAX_PRECISION - 1)) - 1);
  let carried: f64 = 0;
  let magnitudes = 1;
  for (let tap = 0; tap < order; tap++) {
    const exact = load<f64>(weightAt(order, tap)) * <f64>(1 << shift) + carried;
    const coefficient = <i32>max(-limit, min(nearest(exact), limit));
    carried = exact - coefficient;
    magnitudes |= coefficient ^ (coefficient >> 31);
    store<i32>(candidate.coefficients + tap * 4, coefficient);
  }
  candidate.order = order;
  candidate.shift = shift;
  candidate.precision = 33 - clz(magnitudes);
  return true;
}

/** For a block of `count` samples of `width` bits. False if no predictor would pay for itself. */
export function setLinearPredictor(candidate: Candidate, limit: i32, count: i32, width: i32): bool {
  const total = load<f64>(CORRELATIONS);
  let energy = total;
  let bestOrder = 0;
  let bestShift = 0;
  let bestSaving: f64 = 0;
  for (let order = 1; order <= limit && energy > 0; order++) {
    energy = extendTo(order, energy);
    if (!(energy > 0)) break;
    const bitsSaved = 0.5 * log2(total / energy);
    const shift = usefulShift(count, bitsSaved);
    const saving = bitsSaved * count - order * (width + shift);
    if (saving <= bestSaving) continue;
    bestOrder = order;
    bestShift = shift;
    bestSaving = saving;
  }
  return bestOrder > 0 && quantise(candidate, bestOrder, bestShift);
}
