import {
  BATCH,
  type ChunkHead,
  DELTAS,
  MODES,
  primaryWidth,
  stateCountOf,
} from "../format/chunk.js";
import { kindOf } from "../format/number-types.js";
import { storeBins, storeWords } from "../kernel-bins.js";
import { decoder, HISTORY_AT } from "./kernel.js";

/** In words. A lookback ring is a power of two, and no longer than the chunk or its bins need. */
function historyLength({ delta, count, variables }: ChunkHead): number {
  const ahead = BATCH + stateCountOf(delta);
  if (delta.name !== "lookback") return ahead;
  const farthest = variables[0].bins.reduce(
    (most, { lower, offsetBits }) => Math.max(most, Number(lower) + 2 ** offsetBits - 1),
    0,
  );
  const reach = Math.min(2 ** delta.windowLog, count, farthest);
  return 2 ** (32 - Math.clz32(Math.max(reach, ahead) - 1));
}

/** Sets the kernel up for a chunk's batches. It gives a dictionary's indices as uint32. */
export function startPage(head: ChunkHead): void {
  const { dataType, count, mode, delta, variables } = head;
  const kernel = decoder();
  const { exports } = kernel;
  const words = historyLength(head);
  const histories = variables.filter(({ stateCount }) => stateCount > 0).length;
  kernel.reserve(HISTORY_AT + 8 * words * histories);
  const memory = new DataView(kernel.bytes.buffer);
  let history = kernel.workspace + HISTORY_AT;

  for (const { slot, width, stateCount, sizeLog, bins, deltaState, ansStates } of variables) {
    storeWords(memory, history, deltaState);
    exports.setDelta(slot, stateCount > 0 ? DELTAS.indexOf(delta.name) : 0, stateCount, history);
    if (stateCount > 0) history += 8 * words;
    storeBins(memory, exports.binsOf(slot), bins);
    exports.setBins(slot, bins.length, sizeLog, width);
    exports.setStates(slot, ansStates[0], ansStates[1], ansStates[2], ansStates[3]);
  }
  const width = primaryWidth(mode, dataType);
  if (delta.name === "lookback") exports.setLookback(2 ** delta.windowLog, words);
  if (delta.name === "conv1") {
    const weights = exports.setConv(delta.bias, delta.quantization, width);
    storeWords(memory, weights, delta.weights.map(BigInt));
  }
  if (mode.name === "dict") {
    exports.startPage(count, width, kindOf("uint32"), MODES.indexOf("classic"), 0n);
    return;
  }
  const parameter = "base" in mode ? mode.base : BigInt("k" in mode ? mode.k : 0);
  exports.startPage(count, width, kindOf(dataType), MODES.indexOf(mode.name), parameter);
}
