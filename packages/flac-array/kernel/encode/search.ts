// Finds the predictor that makes a subframe smallest.
import { MAX_FIXED_ORDER } from "../common/format";
import { fitWithoutWindow } from "./burg";
import { best, keepBetter, trial, UNUSABLE } from "./candidate";
import { fixedEnergy, setFixedPredictor } from "./fixed-predictor";
import { divisionLimit, linearOrderLimit, triesUnwindowed } from "./levels";
import { FLOAT_GAIN, fitPredictors, highestOrder } from "./levinson";
import { costOf, setLinearPredictor } from "./linear-predictor";
import { log2 } from "./logarithm";
import { choosePartitions } from "./partitions";
import { DIFFERENCES, findRange, takeDifferences } from "./planes";
import { computeResidual } from "./residual";
import { glance, survey, surveyedBits, surveyedOrder } from "./survey";
import { WINDOW_POWER } from "./window";

const SHORTEST_FIT: i32 = 16;
/** How many more bits samples take than their differences, if an offset or a drift rules them. */
const DRIFT_BITS: f64 = 5;
/** The fields for a linear predictor's precision and shift. */
const LINEAR_HEADER_BITS: i32 = 9;

// The subframe being searched.
let plane: usize = 0;
let count: i32 = 0;
let width: i32 = 0;
let fitsDifferences = false;
let needsDoubles = false;

/** The bits of the trial predictor's warm-up samples and coefficients. */
function sideBits(): i32 {
  return trial.order * (width + trial.precision) + (trial.precision > 0 ? LINEAR_HEADER_BITS : 0);
}

/** Sizes the trial predictor and keeps it if it is the best yet. False if it cannot be used. */
function evaluate(): bool {
  const bits = computeResidual(trial, plane, count) ? choosePartitions(trial, count) : UNUSABLE;
  if (bits === UNUSABLE) return false;
  trial.bits = sideBits() + bits;
  keepBetter();
  return true;
}

function tryFixed(order: i32): bool {
  setFixedPredictor(trial, order);
  return evaluate();
}

/** The window would leak an offset or a drift into the fit, so their differences are fitted. */
function prepareFit(): void {
  glance(plane, count);
  fitsDifferences = surveyedBits(0) - surveyedBits(1) > DRIFT_BITS;
  if (fitsDifferences) takeDifferences(plane, count);
  const bitsSaved = surveyedBits(<i32>fitsDifferences) - surveyedBits(surveyedOrder);
  needsDoubles = 2 * bitsSaved > log2(FLOAT_GAIN);
}

/** Fits predictors to a part of the block. False if there is none. */
function fit(start: i32, length: i32): bool {
  const limit = min(linearOrderLimit, length / 2) - <i32>fitsDifferences;
  fitPredictors((fitsDifferences ? DIFFERENCES : plane) + start * 4, length, limit, needsDoubles);
  return highestOrder > 0;
}

/**
 * Whether the best size so far is that of steady noise with this energy: 2.05 bits above the log
 * of its deviation, and a little for Rice coding. For spikes and bursts, energy is a poor guide.
 */
function isSteadyNoise(energy: f64): bool {
  const excess = <f64>best.bits / count - 0.5 * log2(energy / (WINDOW_POWER * count));
  return excess > 2 && excess < 2.5 && !needsDoubles;
}

/** Tries the predictor that leaves the least energy. True if no other need be tried. */
function tryLeastEnergy(): bool {
  prepareFit();
  if (!fit(0, count)) return false;
  let energy = setLinearPredictor(trial, count, width, fitsDifferences);
  let leastCost = costOf(energy, count, sideBits());
  let fixedOrder = -1;
  const lowest = <i32>fitsDifferences;
  for (let order = lowest; order <= min(lowest + highestOrder, MAX_FIXED_ORDER); order++) {
    const left = fixedEnergy(order - lowest);
    const cost = costOf(left, count, order * width);
    if (!(left > 0 && cost < leastCost)) continue;
    energy = left;
    leastCost = cost;
    fixedOrder = order;
  }
  if (fixedOrder < 0) return evaluate() && isSteadyNoise(energy);
  if (tryFixed(fixedOrder) && isSteadyNoise(energy)) return true;
  setLinearPredictor(trial, count, width, fitsDifferences);
  evaluate();
  return false;
}

/** Tries the fixed predictor that leaves the least magnitude, or a lower one if it overflows. */
function tryLeastMagnitude(): void {
  survey(plane, count);
  const isTried = best.bits < count * width && best.precision === 0 && best.order === surveyedOrder;
  if (isTried || surveyedBits(surveyedOrder) >= width) return;
  let order = surveyedOrder;
  while (order >= 0 && !tryFixed(order)) order--;
}

/** A fit to one part of a block can beat a fit to all of it, which one burst or step may spoil. */
function tryParts(parts: i32): void {
  const length = count / parts;
  for (let part = 0; part < parts && length >= SHORTEST_FIT; part++) {
    if (!fit(part * length, length)) continue;
    setLinearPredictor(trial, count, width, fitsDifferences);
    evaluate();
  }
}

function tryUnwindowed(): void {
  fitWithoutWindow(plane, count, min(linearOrderLimit, count / 2));
  if (highestOrder === 0) return;
  setLinearPredictor(trial, count, width, false);
  evaluate();
}

/** Sets `best` for samples of `sampleBits`. False if nothing beats storing them as they are. */
export function findPredictor(samples: usize, length: i32, sampleBits: i32): bool {
  plane = samples;
  count = length;
  width = sampleBits;
  best.bits = count * width;
  findRange(plane, count);
  const canFit = linearOrderLimit > 0 && count >= SHORTEST_FIT;
  if (!(canFit && tryLeastEnergy()) || divisionLimit > 1) tryLeastMagnitude();
  for (let parts = 2; parts <= divisionLimit; parts++) tryParts(parts);
  if (triesUnwindowed && canFit) tryUnwindowed();
  return best.bits < count * width;
}
