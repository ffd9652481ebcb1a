// From the bins' counts to their shares of a tANS table.
import { type Bin, MAX_SIZE_LOG } from "../format/chunk.js";

/** A larger table decodes more slowly, so it must save this share of the variable's bits. */
const WORTHWHILE = 0.001;
const LARGEST_USUAL_LOG = 12;

/** Whole weights of at least 1 that add up to `size`, nearly in proportion to the counts. */
function apportion(counts: number[], total: number, size: number): number[] {
  const rarestFirst = counts.map((_, bin) => bin).sort((a, b) => counts[a] - counts[b]);
  const weights = counts.map(() => 1);
  let [countLeft, sizeLeft, binsLeft] = [total, size, counts.length];
  // What rounding gives to a rare bin is taken from all the commoner ones, which feel it least.
  for (const bin of rarestFirst) {
    const fair = Math.round((counts[bin] * sizeLeft) / countLeft);
    weights[bin] = Math.min(Math.max(fair, 1), sizeLeft - --binsLeft);
    countLeft -= counts[bin];
    sizeLeft -= weights[bin];
  }
  return weights;
}

/** Replaces the counts in the bins' weights with a table's states, and returns its size's log. */
export function assignWeights(bins: Bin[]): number {
  if (bins.length === 1) bins[0].weight = 1;
  if (bins.length < 2) return 0;
  const counts = bins.map((bin) => bin.weight);
  const total = counts.reduce((sum, count) => sum + count, 0);
  const smallest = 32 - Math.clz32(bins.length - 1);
  const largest = Math.min(Math.max(LARGEST_USUAL_LOG, smallest + 2), MAX_SIZE_LOG);
  let best = { sizeLog: 0, weights: counts, bits: Number.POSITIVE_INFINITY };
  for (let sizeLog = smallest; sizeLog <= largest; sizeLog++) {
    const weights = apportion(counts, total, 2 ** sizeLog);
    const bits = bins.reduce(
      (sum, { offsetBits }, bin) =>
        sum + counts[bin] * (offsetBits + sizeLog - Math.log2(weights[bin])),
      (bins.length + 4) * sizeLog,
    );
    if (bits < best.bits * (1 - WORTHWHILE)) best = { sizeLog, weights, bits };
    if (2 ** sizeLog >= total) break;
  }
  for (const [index, bin] of bins.entries()) bin.weight = best.weights[index];
  return best.sizeLog;
}
