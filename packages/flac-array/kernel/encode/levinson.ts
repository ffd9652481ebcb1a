// The least-squares predictor of every order, by the Levinson-Durbin recursion.
import { autocorrelate, correlationAt } from "./autocorrelation";
import { MAX_LINEAR_ORDER } from "./levels";

/** The ratio of a signal's energy to its residual's up to which floats fit it as well as doubles. */
export const FLOAT_GAIN: f64 = 4096;

/** Row `n` has the weights of the predictor of order `n`. */
const WEIGHTS = memory.data((MAX_LINEAR_ORDER + 1) * MAX_LINEAR_ORDER * 8, 16);
const ENERGIES = memory.data((MAX_LINEAR_ORDER + 1) * 8, 16);

/** Fits exist up to this order. Rounding ends the recursion when nothing is left to predict. */
export let highestOrder: i32 = 0;

function weightAddress(order: i32, tap: i32): usize {
  return WEIGHTS + (order * MAX_LINEAR_ORDER + tap) * 8;
}

/** The weight of the sample `tap + 1` places back. */
export function weightOf(order: i32, tap: i32): f64 {
  return load<f64>(weightAddress(order, tap));
}

/** The energy of the windowed samples that the fit of this order leaves unpredicted. */
export function energyOf(order: i32): f64 {
  return load<f64>(ENERGIES + order * 8);
}

export function startFit(energy: f64): void {
  store<f64>(ENERGIES, energy);
  highestOrder = 0;
}

/** Derives the next order's fit from its last weight. False if rounding has made that unsound. */
export function addOrder(reflection: f64): bool {
  const last = highestOrder;
  const energy = energyOf(last) * (1 - reflection * reflection);
  if (!(energy > 0)) return false;
  const order = ++highestOrder;
  for (let tap = 0; tap < last; tap++) {
    const mirrored = weightOf(last, last - 1 - tap);
    store<f64>(weightAddress(order, tap), weightOf(last, tap) - reflection * mirrored);
  }
  store<f64>(weightAddress(order, last), reflection);
  store<f64>(ENERGIES + order * 8, energy);
  return true;
}

function solve(limit: i32): void {
  startFit(correlationAt(0));
  for (let last = 0; last < limit; last++) {
    let unexplained = correlationAt(last + 1);
    for (let tap = 0; tap < last; tap++) {
      unexplained -= weightOf(last, tap) * correlationAt(last - tap);
    }
    if (!addOrder(unexplained / energyOf(last))) return;
  }
}

/** Tries floats first, unless the samples are known to need doubles. */
export function fitPredictors(plane: usize, count: i32, limit: i32, needsDoubles: bool): void {
  if (!needsDoubles) {
    autocorrelate<f32>(plane, count, limit);
    solve(limit);
    if (highestOrder === limit && energyOf(0) < energyOf(limit) * FLOAT_GAIN) return;
  }
  autocorrelate<f64>(plane, count, limit);
  solve(limit);
}
