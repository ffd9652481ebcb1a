import { fixedCoefficient } from "../common/format";
import { correlationAt } from "./autocorrelation";
import { Candidate } from "./candidate";

export function setFixedPredictor(candidate: Candidate, order: i32): void {
  candidate.order = order;
  candidate.precision = 0;
  candidate.shift = 0;
  for (let tap = 0; tap < order; tap++) {
    store<i32>(candidate.coefficients + tap * 4, fixedCoefficient(order, tap));
  }
}

/** The energy that a fixed predictor leaves of the samples last correlated. */
export function fixedEnergy(order: i32): f64 {
  // Row 2n of Pascal's triangle, with alternating signs, and its middle at lag 0.
  let weight: f64 = order % 2 === 0 ? 1 : -1;
  let sum: f64 = 0;
  for (let lag = order; lag > 0; lag--) {
    sum += 2 * weight * correlationAt(lag);
    weight = (-weight * (order + lag)) / (order - lag + 1);
  }
  return sum + weight * correlationAt(0);
}
