import {
  bytesOf,
  CodecError,
  checkInteger,
  concatBytes,
  type TypedArray,
} from "@scicodecs/core/internal";
import { encoderKernel, SLAB_SAMPLES, VALUE_PADDING } from "./encoder-kernel.js";
import type { Layout } from "./kernel-codes.js";
import { layoutOf } from "./layouts.js";
import { METADATA_BYTES, type StreamInfo, writeMetadata } from "./metadata.js";
import { type Grid, gridOf, type Quantisation } from "./quantisation.js";
import { type Floats, refuseNonFinite } from "./summary.js";

export interface EncodeStreamOptions {
  /** From 0, the fastest, to 8, the smallest. */
  level: number;
  /** Needed for floats. */
  quantisation?: Quantisation;
}

/** The rates that a frame header can name, by their code. Code 0 defers to STREAMINFO. */
const SAMPLE_RATES = [
  0, 88200, 176400, 192000, 8000, 16000, 22050, 24000, 32000, 44100, 48000, 96000,
];
/** Generous bounds, for one channel. */
const MOST_BYTES_PER_SAMPLE = 5;
const MOST_BYTES_PER_FRAME = 32;

function unquantisable(values: Floats, { offset, step }: Grid): CodecError {
  refuseNonFinite(values);
  return new CodecError(
    "unsupported_data",
    `a value is too far from the offset ${offset} for quanta of ${step}; use larger quanta`,
  );
}

/** A whole FLAC file. `values` has any channels interleaved, and a block is at most a slab. */
export function encodeFlac(
  values: TypedArray,
  layout: Layout,
  info: StreamInfo,
  options: EncodeStreamOptions,
): Uint8Array {
  const { channels, bitDepth, sampleRate, blockSize } = info;
  const level = checkInteger(options.level, "level", 0, 8);
  const grid = gridOf(layout, options.quantisation);
  const kernel = encoderKernel();
  const { exports, workspace } = kernel;
  const rateCode = Math.max(SAMPLE_RATES.indexOf(sampleRate), 0);
  exports.openStream(channels, bitDepth, rateCode, blockSize, level);
  exports.setInput(layout, grid.offset, 1 / grid.step);

  const source = bytesOf(values);
  const stride = values.BYTES_PER_ELEMENT * (bitDepth === 32 ? 1 : channels);
  const blocks = Math.floor(SLAB_SAMPLES / blockSize);
  const slabBytes = blocks * blockSize * stride;
  const frameBytes = channels * (blockSize * MOST_BYTES_PER_SAMPLE + MOST_BYTES_PER_FRAME);
  const output = workspace + slabBytes + VALUE_PADDING;
  kernel.reserve(slabBytes + VALUE_PADDING + METADATA_BYTES + blocks * frameBytes);
  const memory = kernel.bytes;
  writeMetadata(memory, output, info);
  const parts: Uint8Array[] = [];
  for (let at = 0; at === 0 || at < source.length; at += slabBytes) {
    const slab = source.length <= slabBytes ? source : source.subarray(at, at + slabBytes);
    memory.set(slab, workspace);
    const target = at === 0 ? output + METADATA_BYTES : output;
    const end = exports.encodeFrames(workspace, slab.length / stride, stride, target);
    if (end === 0) throw unquantisable(values as Floats, grid);
    parts.push(memory.slice(output, end));
  }
  return parts.length === 1 ? parts[0] : concatBytes(parts);
}

/** One stream as flacarray writes it: a FLAC file of 32-bit samples, in one channel or two. */
export function encodeStream(values: TypedArray, options: EncodeStreamOptions): Uint8Array {
  const { layout, channels } = layoutOf(values);
  // The same for every stream of an array, since flacarray reads them all with one decoder.
  const info = { blockSize: 4096, sampleRate: 44100, channels, bitDepth: 32, totalSamples: 0 };
  return encodeFlac(values, layout, info, options);
}
