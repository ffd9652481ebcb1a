import { type Kernel, lazyKernel } from "@scicodecs/core/internal";
import { wasm } from "./generated/floatpred.js";

type Step = (from: number, to: number, length: number, stepOrWidth: number) => void;
type Rows = (
  from: number,
  to: number,
  planes: number,
  length: number,
  count: number,
  width: number,
  step: number,
) => void;

interface Exports {
  prepareStep(step: number): void;
  accumulate: Step;
  subtract: Step;
  merge: Step;
  split: Step;
  encodeRows: Rows;
  decodeRows: Rows;
}

export const SLAB_BYTES = 65536;
const BUFFER_BYTES = SLAB_BYTES + 256;

const floatpredKernel = /* @__PURE__ */ lazyKernel<Exports>(wasm);

export interface Buffers {
  kernel: Kernel<Exports>;
  input: number;
  output: number;
  /** A slab's worth of room lies in front of it, for the bytes that predict its first ones. */
  planes: number;
}

export function openBuffers(): Buffers {
  const kernel = floatpredKernel();
  kernel.reserve(4 * BUFFER_BYTES);
  const input = kernel.workspace;
  return { kernel, input, output: input + BUFFER_BYTES, planes: input + 3 * BUFFER_BYTES };
}
