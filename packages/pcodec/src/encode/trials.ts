// Scores each mode and order of delta on a sample, made of runs of neighbouring numbers.
import { hasSecondary, PRIMARY, primaryWidth, SECONDARY } from "../format/chunk.js";
import type { Split } from "./splits.js";
import type { Workspace } from "./workspace.js";

const RUN = 64;
const MAX_ORDER = 7;
/** A second variable slows decoding, so it must save this share of the bits. */
const WORTHWHILE = 0.01;

export interface Choice {
  split: Split;
  order: number;
}

interface Sample {
  runs: number;
  length: number;
}

/** Copies runs from all over the chunk to where the primary latents will go. */
function takeRuns(space: Workspace): Sample {
  const { count, level } = space;
  const runs = Math.min(Math.max(count >> 10, 8), level > 8 ? 256 : 64);
  if (count <= runs * RUN) {
    space.copyWords(space.numbers, count, space.primary);
    return { runs: 1, length: count };
  }
  const stretch = Math.floor(count / runs);
  for (let run = 0; run < runs; run++) {
    // Steps of the golden ratio keep the runs from lining up with the array's rows.
    const start = run * stretch + Math.floor(((run * 0.618034) % 1) * (stretch - RUN));
    space.copyWords(space.numbers + 8 * start, RUN, space.primary + 8 * RUN * run);
  }
  return { runs, length: RUN };
}

function score(space: Workspace, split: Split, { runs, length }: Sample, fixedOrder?: number) {
  const [primary, secondary] = [space.slots[PRIMARY], space.slots[SECONDARY]];
  const width = primaryWidth(split.mode, space.dataType);
  split.run(space.primary, runs * length, primary.latents, secondary.latents);
  let best = { split, order: 0, bits: Number.POSITIVE_INFINITY };
  for (let order = 0; order <= (fixedOrder ?? MAX_ORDER) && order < length; order++) {
    if (order > 0) {
      space.kernel.difference(primary.latents, runs, length - order + 1, width, primary.latents);
    }
    if (order < (fixedOrder ?? 0)) continue;
    const each = space.bitsPerLatent(primary, runs * (length - order), width);
    const bits = each + (order * (width - each)) / space.count;
    // Past the best order, each further one only adds noise.
    if (bits >= best.bits) break;
    best = { split, order, bits };
  }
  if (hasSecondary(split.mode)) {
    best.bits += space.bitsPerLatent(secondary, runs * length, width) + width / space.count;
    best.bits *= 1 + WORTHWHILE;
  }
  return best;
}

/** The cheapest split, with the cheapest order of consecutive deltas unless that is fixed. */
export function choose(space: Workspace, splits: Split[], fixedOrder?: number): Choice {
  if (splits.length === 1 && fixedOrder !== undefined)
    return { split: splits[0], order: fixedOrder };
  const sample = takeRuns(space);
  const { split, order } = splits
    .map((candidate) => score(space, candidate, sample, fixedOrder))
    .reduce((best, next) => (next.bits < best.bits ? next : best));
  return { split, order: fixedOrder ?? order };
}
