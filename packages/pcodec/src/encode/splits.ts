import { bytesPerValue, CodecError, isFloatType, show } from "@scicodecs/core/internal";
import { LOOKBACKS, type Mode } from "../format/chunk.js";
import { fractionBits, isUsableBase } from "../format/number-types.js";
import type { PcodecMode } from "../settings.js";
import type { Workspace } from "./workspace.js";

/** A mode, and the pass that takes latents of numbers apart for it. */
export interface Split {
  mode: Mode;
  run(from: number, count: number, primary: number, secondary: number): void;
}

export function classic(space: Workspace): Split {
  return { mode: { name: "classic" }, run: (from, count, to) => space.copyWords(from, count, to) };
}

export function intMult({ kernel }: Workspace, base: bigint): Split {
  return {
    mode: { name: "intMult", base },
    run: (from, count, high, low) => kernel.splitIntMult(from, count, base, high, low),
  };
}

/** Undefined if the type rounds the base to zero or infinity. */
export function floatMult(
  { kernel, width, dataType }: Workspace,
  value: number,
): Split | undefined {
  const base = BigInt.asUintN(64, kernel.latentOfBase(value, width));
  if (!isUsableBase(base, dataType)) return undefined;
  return {
    mode: { name: "floatMult", base },
    run: (from, count, high, low) => kernel.splitFloatMult(from, count, width, base, high, low),
  };
}

export function floatQuant({ kernel, width }: Workspace, k: number): Split {
  return {
    mode: { name: "floatQuant", k },
    run: (from, count, high, low) => kernel.splitFloatQuant(from, count, width, k, high, low),
  };
}

/** The chunk's dictionary in order of value, which suits deltas, and of frequency, which suits bins. */
export function dictionaries(space: Workspace): Split[] {
  const { kernel, memory, bytes } = space;
  // The lookbacks' slot is free until the numbers have been split.
  const { latents: sorted, codes: ranks } = space.slots[LOOKBACKS];
  const distinct = kernel.listDistinct(space.numbers, space.count, sorted, ranks, space.scratch);
  const size = bytesPerValue(space.dataType);
  return [0, ranks].map((order) => {
    const entries = new Uint8Array(distinct * size);
    for (let index = 0; index < distinct; index++) {
      const at = size * (order === 0 ? index : memory.getUint32(ranks + 4 * index, true));
      for (let byte = 0; byte < size; byte++) entries[at + byte] = bytes[sorted + 8 * index + byte];
    }
    return {
      mode: { name: "dict", entries },
      run: (from, count, to) => kernel.toIndices(from, count, sorted, distinct, order, to),
    };
  });
}

/** The split that the caller spelled out, if the data type allows it. */
export function givenSplit(space: Workspace, mode: Exclude<PcodecMode, string>): Split {
  const { dataType, width } = space;
  let split: Split | undefined;
  if ("intMult" in mode) {
    const base = BigInt(mode.intMult);
    if (!isFloatType(dataType) && base >> BigInt(width) === 0n) split = intMult(space, base);
  } else if (isFloatType(dataType)) {
    if ("floatMult" in mode) split = floatMult(space, mode.floatMult);
    else if (mode.floatQuant <= fractionBits(dataType)) split = floatQuant(space, mode.floatQuant);
  }
  if (split) return split;
  const [[name, value]] = Object.entries(mode);
  throw new CodecError(
    "invalid_config",
    `mode { ${name}: ${show(value)} } does not fit ${dataType} values; use "auto" to find one that does`,
  );
}
