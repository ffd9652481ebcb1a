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

function extendTo(order: i32): bool {
  const last = order - 1;
  let unexplained = correlationAt(order);
  for (let tap = 0; tap < last; tap++) {
    unexplained -= weightOf(last, tap) * correlationAt(last - tap);
  }
  const reflection = unexplained / energyOf(last);
  for (let tap = 0; tap < last; tap++) {
    const mirrored = weightOf(last, last - 1 - tap);
    store<f64>(weightAddress(order, tap), weightOf(last, tap) - reflection * mirrored);
  }
  store<f64>(weightAddress(order, last), reflection);
  store<f64>(ENERGIES + order * 8, energyOf(last) * (1 - reflection * reflection));
  return energyOf(order) > 0;
}

function solve(limit: i32): void {
  store<f64>(ENERGIES, correlationAt(0));
  highestOrder = 0;
  while (highestOrder < limit && extendTo(highestOrder + 1)) highestOrder++;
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
