import { lazyKernel } from "@scicodecs/core/internal";
import { wasm } from "./generated/lz4.js";

interface Exports {
  decodeSequences(
    input: number,
    inputEnd: number,
    output: number,
    outputEnd: number,
    history: number,
  ): number;
  inputStop(): number;
  encodeBlock(input: number, length: number, output: number, acceleration: number): number;
}

/** The room that the kernel's wide copies need after each buffer. */
export const SLACK = 128;

export const lz4Kernel = /* @__PURE__ */ lazyKernel<Exports>(wasm);
