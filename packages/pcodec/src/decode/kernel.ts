import { lazyKernel } from "@scicodecs/core/internal";
import { wasm } from "../generated/decoder.js";

/** The exports of kernel/decoder.ts. */
interface Decoder {
  binsOf(slot: number): number;
  startVariable(slot: number, binCount: number, sizeLog: number, deltaWidth: number): void;
  setStates(slot: number, a: number, b: number, c: number, d: number): void;
  setDelta(slot: number, delta: number, stateCount: number, history: number): void;
  setLookback(window: number, ringLength: number): void;
  setConv(bias: bigint, quantization: number, width: number): number;
  startPage(count: number, width: number, kind: number, mode: number, parameter: bigint): void;
  decodeBatches(start: number, stop: number, out: number, room: number): number;
  position(): number;
}

export const decoder = /* @__PURE__ */ lazyKernel<Decoder>(wasm);

// The workspace: a slab of output, a window of input, then the histories of the deltas.
export const SLAB_BYTES = 2 ** 16;
export const WINDOW_BYTES = 2 ** 17;
/** More than a batch can take: 256 values in three variables, at 14 + 64 bits each. */
export const BATCH_BYTES = 2 ** 13;
export const WINDOW_AT = SLAB_BYTES;
export const HISTORY_AT = WINDOW_AT + WINDOW_BYTES + BATCH_BYTES;
