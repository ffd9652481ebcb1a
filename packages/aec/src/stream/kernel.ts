import { type Kernel, lazyKernel } from "@scicodecs/core/internal";
import { wasm } from "../generated/aec.js";
import { intervalBytes, optionBits, type StreamParams, samplesPerLine } from "./params.js";

interface Exports {
  configureCoder(
    bits: number,
    blockSize: number,
    rsi: number,
    lineSamples: number,
    optionBits: number,
    preprocess: boolean,
    padRsi: boolean,
  ): void;
  configureSamples(bytes: number, signed: boolean, bigEndian: boolean, scratch: number): void;
  prepareShuffles(): void;
  startReading(input: number, length: number, reversed: number, firstBit: number): void;
  decode(samples: number, wanted: number, final: boolean): number;
  bitsRead(): number;
  resetWriter(): void;
  encode(samples: number, count: number, output: number, whole: boolean, final: boolean): number;
}

const SLAB_SAMPLES = 32768;
/** Covers a vector's overrun and the reader's margin. */
export const SLACK = 2048;

const aecKernel = /* @__PURE__ */ lazyKernel<Exports>(wasm);

/** The kernel, set up for a stream, and the places of its buffers. */
export interface Slab {
  kernel: Kernel<Exports>;
  /** The samples in a slab: whole intervals. */
  capacity: number;
  /** The most that our encoder makes of them. */
  codedBytes: number;
  samplesAt: number;
  /** The last buffer. Room for it is reserved with `reserveCoded`. */
  codedAt: number;
}

export function openSlab(params: StreamParams): Slab {
  const { bits, blockSize, rsi, preprocess, padRsi, sampleBytes, signed, bigEndian } = params;
  const kernel = aecKernel();
  const line = samplesPerLine(params);
  const intervals = Math.ceil(SLAB_SAMPLES / (rsi * blockSize));
  const samplesAt = kernel.workspace + 4 * rsi * blockSize + SLACK;
  const { exports } = kernel;
  exports.configureCoder(bits, blockSize, rsi, line, optionBits(params), preprocess, padRsi);
  // Without the preprocessor the standard codes a sample's bits as they are.
  exports.configureSamples(sampleBytes, signed && preprocess, bigEndian, kernel.workspace);
  exports.prepareShuffles();
  return {
    kernel,
    capacity: intervals * line,
    codedBytes: intervals * intervalBytes(params),
    samplesAt,
    codedAt: samplesAt + intervals * line * sampleBytes + SLACK,
  };
}

export function reserveCoded({ kernel, codedAt }: Slab, byteLength: number): void {
  kernel.reserve(codedAt - kernel.workspace + byteLength + SLACK);
}
