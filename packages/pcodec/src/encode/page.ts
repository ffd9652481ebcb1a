// From latents in their slots to a coded chunk.
import {
  BATCH,
  codedCount,
  type Mode,
  offsetFieldBits,
  PRIMARY,
  type Variable,
  variableLayouts,
} from "../format/chunk.js";
import type { CodedChunk } from "../format/write-stream.js";
import { loadBins, storeBins } from "../kernel-bins.js";
import type { Deltas } from "./deltas.js";
import { assignWeights } from "./weights.js";
import type { Workspace } from "./workspace.js";

/** A chunk whose variables have bins, with counts for weights. It lasts until the slots change. */
export interface FittedChunk extends Omit<CodedChunk, "batches"> {
  /** The size that each slot's variable should come to. */
  bits: number[];
}

export function fitChunk(
  space: Workspace,
  mode: Mode,
  { delta, state }: Deltas,
  level = space.level,
): FittedChunk {
  const { dataType, count } = space;
  const bits = [0, 0, 0];
  const variables = variableLayouts(dataType, mode, delta).map((layout): Variable => {
    const { slot, width, stateCount } = layout;
    const coded = codedCount(count, delta, layout);
    const binCount = coded > 0 ? space.fit(space.slots[slot], coded, width, level) : 0;
    bits[slot] = stateCount * width + (coded > 0 ? space.kernel.bitsOfFit() : 0);
    const bins = loadBins(space.memory, space.slots[slot].bins, binCount);
    const deltaState = slot === PRIMARY ? state : [];
    return { slot, width, stateCount, sizeLog: 0, bins, deltaState, ansStates: [] };
  });
  return { dataType, count, mode, delta, variables, bits };
}

export function codeChunk(space: Workspace, chunk: FittedChunk): CodedChunk {
  const { kernel, memory, scratch } = space;
  const parts = chunk.variables.map((variable) => {
    const { latents, codes, bins } = space.slots[variable.slot];
    const coded = codedCount(chunk.count, chunk.delta, variable);
    variable.sizeLog = assignWeights(variable.bins);
    storeBins(memory, bins, variable.bins);
    const states = kernel.finishCodes(codes, coded, bins, variable.bins.length, variable.sizeLog);
    variable.ansStates = [0, 4, 8, 12].map((lane) => memory.getUint32(states + lane, true));
    return { latents, codes, bins, coded };
  });
  let at = 8 * scratch;
  for (let done = 0; done < chunk.count; done += BATCH) {
    for (const { latents, codes, bins, coded } of parts) {
      const count = Math.min(coded - done, BATCH);
      if (count > 0) at = kernel.writeBatch(at, latents + 8 * done, codes + 4 * done, count, bins);
    }
  }
  return { ...chunk, batches: space.bytes.slice(scratch, Math.ceil(at / 8)) };
}

/** The size of a chunk, but for a few fields of fixed length. */
export function bitsOfChunk({ mode, delta, variables, batches }: CodedChunk): number {
  const dictionary = mode.name === "dict" ? 8 * mode.entries.length : 0;
  const weights = delta.name === "conv1" ? 64 + 32 * delta.weights.length : 0;
  return variables.reduce(
    (sum, { width, stateCount, sizeLog, bins }) =>
      sum + stateCount * width + bins.length * (sizeLog + width + offsetFieldBits(width)),
    dictionary + weights + 8 * batches.length,
  );
}
