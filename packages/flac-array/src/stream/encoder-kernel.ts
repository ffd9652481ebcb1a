import { type Kernel, lazyKernel } from "@scicodecs/core/internal";
import { wasm } from "../generated/encoder.js";
import type { Layout } from "./kernel-codes.js";

/** The exports of kernel/encoder.ts. Values need `VALUE_PADDING` spare bytes after them. */
interface EncoderExports {
  /** Summarises floats of `width` bytes. */
  measure(source: number, count: number, width: number, wantsDeviation: boolean): void;
  /** Four doubles: the least value, the greatest, the mean and the standard deviation. */
  summaryAddress(): number;

  openStream(
    channels: number,
    bitDepth: number,
    sampleRateCode: number,
    blockSize: number,
    level: number,
  ): void;
  setInput(layout: Layout, offset: number, gain: number): void;
  /** Returns the end of the frames, or 0 if a float has no integer. */
  encodeFrames(source: number, count: number, stride: number, target: number): number;
}

export const VALUE_PADDING = 64;
/** How many samples go into the kernel at a time. They and their frames stay in the cache. */
export const SLAB_SAMPLES = 16384;

export const encoderKernel: () => Kernel<EncoderExports> = /* @__PURE__ */ lazyKernel(wasm);
