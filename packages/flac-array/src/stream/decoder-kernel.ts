import { type Kernel, lazyKernel } from "@scicodecs/core/internal";
import { wasm } from "../generated/decoder.js";
import type { Layout, Status } from "./kernel-codes.js";

/** The exports of kernel/decoder.ts. */
interface DecoderExports {
  openStream(channels: number, bitDepth: number): void;
  /** The first address from `start` up to `end` that holds a sound frame header, or 0. */
  findFrameHeader(start: number, end: number): number;
  headerFirstSample(): number;
  headerBlockSize(): number;
  /** The most samples that a frame can have. Known once a header has been read. */
  largestBlockSize(): number;

  setOutput(layout: Layout, offset: number, step: number): void;
  outputAddress(): number;
  outputStride(): number;
  /** Needs as many bytes again after the input, and `INPUT_PADDING` more. */
  setInput(address: number, length: number, endsStream: boolean): void;
  /** Decodes the input's next few frames. The first must be at `from`; none is at `until` or later. */
  decodeFrames(from: number, until: number): Status;
  batchSamples(): number;
  inputBytesRead(): number;
}

export const INPUT_PADDING = 64;

export const decoderKernel: () => Kernel<DecoderExports> = /* @__PURE__ */ lazyKernel(wasm);
