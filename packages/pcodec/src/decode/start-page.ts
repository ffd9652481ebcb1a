import { type ChunkHead, MODES, primaryWidth } from "../format/chunk.js";
import { kindOf } from "../format/number-types.js";
import { storeBins, storeWords } from "../kernel-bins.js";
import { Histories } from "./histories.js";
import { decoder } from "./kernel.js";

/** Sets the kernel up for a chunk's batches. It gives a dictionary's indices as uint32. */
export function startPage(head: ChunkHead): Histories {
  const { dataType, count, mode, delta, variables } = head;
  const { exports, bytes } = decoder();
  const memory = new DataView(bytes.buffer);
  for (const { slot, width, stateCount, sizeLog, bins, ansStates } of variables) {
    storeBins(memory, exports.binsOf(slot), bins);
    exports.startVariable(slot, bins.length, sizeLog, stateCount > 0 ? width : 0);
    exports.setStates(slot, ansStates[0], ansStates[1], ansStates[2], ansStates[3]);
  }
  const width = primaryWidth(mode, dataType);
  if (delta.name === "conv1") {
    const weights = exports.setConv(delta.bias, delta.quantization, width);
    storeWords(memory, weights, delta.weights.map(BigInt));
  }
  const isDict = mode.name === "dict";
  const kind = kindOf(isDict ? "uint32" : dataType);
  const parameter = "base" in mode ? mode.base : BigInt("k" in mode ? mode.k : 0);
  exports.startPage(count, width, kind, MODES.indexOf(isDict ? "classic" : mode.name), parameter);
  return new Histories(head);
}
