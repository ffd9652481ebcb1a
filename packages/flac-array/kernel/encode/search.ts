// Finds the predictor that makes a subframe smallest.
import { autocorrelate } from "./autocorrelation";
import { best, keepBetter, trial, UNUSABLE } from "./candidate";
import {
  setFixedPredictor,
  surveyedBits,
  surveyedOrder,
  surveyFixedOrders,
} from "./fixed-predictor";
import { divisionLimit, linearOrderLimit } from "./levels";
import { setLinearPredictor } from "./linear-predictor";
import { choosePartitions } from "./partitions";
import { computeResidual, SAMPLES, setSamples } from "./residual";

const SHORTEST_FIT: i32 = 16;
/** The fields for a linear predictor's precision and shift. */
const LINEAR_HEADER_BITS: i32 = 9;

/** Sizes the trial predictor and keeps it if it is the best yet. False if it cannot be used. */
function evaluate(count: i32, width: i32): bool {
  const residualBits = computeResidual(trial, count) ? choosePartitions(trial, count) : UNUSABLE;
  if (residualBits === UNUSABLE) return false;
  const headerBits = trial.precision > 0 ? LINEAR_HEADER_BITS : 0;
  trial.bits = headerBits + trial.order * (width + trial.precision) + residualBits;
  keepBetter();
  return true;
}

function tryFixed(plane: usize, count: i32, width: i32): void {
  surveyFixedOrders(plane, count, 4);
  if (surveyedBits >= width) return;
  for (let order = surveyedOrder; order >= 0; order--) {
    setFixedPredictor(trial, order);
    if (evaluate(count, width)) return;
  }
}

/** A fit to one part of a block can beat a fit to all of it, which one burst or step may spoil. */
function tryLinear(count: i32, width: i32): void {
  for (let parts = 1; parts <= divisionLimit && count >= parts * SHORTEST_FIT; parts++) {
    const length = count / parts;
    const limit = min(linearOrderLimit, length / 2);
    for (let part = 0; part < parts; part++) {
      autocorrelate(SAMPLES + part * length * 8, length, limit);
      if (setLinearPredictor(trial, limit, count, width)) evaluate(count, width);
    }
  }
}

/** Sets `best` for samples of `width` bits. False if nothing beats storing them as they are. */
export function findPredictor(plane: usize, count: i32, width: i32): bool {
  best.bits = count * width;
  setSamples(plane, count);
  tryFixed(plane, count, width);
  if (linearOrderLimit > 0) tryLinear(count, width);
  return best.bits < count * width;
}
