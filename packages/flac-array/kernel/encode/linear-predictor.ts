// Chooses among the least-squares fits, and rounds the chosen one to integers.
import { Candidate } from "./candidate";
import { setFixedPredictor } from "./fixed-predictor";
import { MAX_LINEAR_ORDER } from "./levels";
import { energyOf, FLOAT_GAIN, highestOrder, weightOf } from "./levinson";
import { exponentOf, log2 } from "./logarithm";

const MAX_PRECISION: i32 = 15;
const MAX_SHIFT: i32 = 15;
const FAR_TOO_LARGE: f64 = 1e9;

/** The weights that are still to be rounded, times 2^shift. */
const PENDING = memory.data(MAX_LINEAR_ORDER * 8, 16);

/**
 * The fraction bits past which coefficients cost more than they save. Rounding them to `s` bits
 * adds about 4^-s / 12 of `lowerEnergies` to the residual's energy.
 */
function usefulShift(order: i32, lowerEnergies: f64, count: i32): i32 {
  return min(exponentOf((count * lowerEnergies) / (order * energyOf(order))) >> 1, MAX_SHIFT);
}

/**
 * Rounds the weights from the oldest sample's on. The later samples predict that one as they do
 * the next, so their weights take up most of its error. Returns the energy that is left.
 */
function roundWeights(candidate: Candidate, order: i32, shift: i32): f64 {
  const scale = <f64>(1 << shift);
  for (let tap = 0; tap < order; tap++) store<f64>(PENDING + tap * 8, weightOf(order, tap) * scale);
  let added: f64 = 0;
  for (let tap = order - 1; tap >= 0; tap--) {
    const weight = load<f64>(PENDING + tap * 8);
    const coefficient = <i32>max(-FAR_TOO_LARGE, min(nearest(weight), FAR_TOO_LARGE));
    const error = weight - coefficient;
    for (let later = 0; later < tap; later++) {
      const share = error * weightOf(tap, tap - 1 - later);
      store<f64>(PENDING + later * 8, load<f64>(PENDING + later * 8) + share);
    }
    added += error * error * energyOf(tap);
    store<i32>(candidate.coefficients + tap * 4, coefficient);
  }
  candidate.order = order;
  candidate.shift = shift;
  return energyOf(order) + added / (scale * scale);
}

/** Turns a predictor of differences into one of samples, which is one longer. */
function integrate(candidate: Candidate): void {
  let previous = -(1 << candidate.shift);
  store<i32>(candidate.coefficients + candidate.order++ * 4, 0);
  for (let tap = 0; tap < candidate.order; tap++) {
    const coefficient = load<i32>(candidate.coefficients + tap * 4);
    store<i32>(candidate.coefficients + tap * 4, coefficient - previous);
    previous = coefficient;
  }
}

function precisionOf(candidate: Candidate): i32 {
  let magnitudes = 1;
  for (let tap = 0; tap < candidate.order; tap++) {
    const coefficient = load<i32>(candidate.coefficients + tap * 4);
    magnitudes |= coefficient ^ (coefficient >> 31);
  }
  return 33 - clz(magnitudes);
}

/** Uses the largest shift, up to the one wanted, at which the coefficients fit their field. */
function quantise(candidate: Candidate, order: i32, wantedShift: i32, ofDifferences: bool): f64 {
  for (let shift = wantedShift; shift >= 0; shift -= candidate.precision - MAX_PRECISION) {
    const energy = roundWeights(candidate, order, shift);
    if (ofDifferences) integrate(candidate);
    candidate.precision = precisionOf(candidate);
    if (candidate.precision <= MAX_PRECISION) return energy;
  }
  // Weights this large come only from rounding in the fit.
  setFixedPredictor(candidate, <i32>ofDifferences);
  return energyOf(0);
}

/** The bits that a predictor takes, less a term that is the same for all predictors of a block. */
export function costOf(energy: f64, count: i32, sideBits: i32): f64 {
  return 0.5 * log2(energy) * count + sideBits;
}

/** Sets the fit that suits `count` samples of `width` bits best, and returns the energy it leaves. */
export function setLinearPredictor(
  candidate: Candidate,
  count: i32,
  width: i32,
  ofDifferences: bool,
): f64 {
  let bestOrder = 0;
  let bestShift = 0;
  let leastCost = Infinity;
  let lowerEnergies: f64 = 0;
  for (let order = 1; order <= highestOrder; order++) {
    lowerEnergies += energyOf(order - 1);
    const shift = usefulShift(order, lowerEnergies, count);
    // At a high gain the coefficients run out of bits, and how they happen to round decides.
    const isLimited = energyOf(0) > energyOf(order) * FLOAT_GAIN;
    const energy = isLimited ? quantise(candidate, order, shift, ofDifferences) : energyOf(order);
    const cost = costOf(energy, count, order * (width + shift));
    if (cost >= leastCost) continue;
    bestOrder = order;
    bestShift = shift;
    leastCost = cost;
  }
  return quantise(candidate, bestOrder, bestShift, ofDifferences);
}
