import { bytesOf, CodecError, type TypedArray } from "@scicodecs/core/internal";
import { decoderKernel } from "./decoder-kernel.js";
import { decodeFrames, type SampleSink } from "./frames.js";
import type { Layout } from "./kernel-codes.js";
import { layoutOf } from "./layouts.js";
import { corruptFlac, type Metadata, readMetadata } from "./metadata.js";
import { gridOf, type Quantisation } from "./quantisation.js";
import { seek } from "./seek.js";

export interface DecodeStreamOptions {
  /** The samples in the whole stream. The default is the end of the range. */
  streamLength?: number;
  /** The first sample to decode. */
  start?: number;
  /** Needed for floats. */
  quantisation?: Quantisation;
  /** 1 for the int64 and float64 of flacarray's format 0. The default goes by the type of `out`. */
  channels?: number;
}

export function openStream(metadata: Metadata, layout: Layout, quantisation?: Quantisation): void {
  const { exports } = decoderKernel();
  const { offset, step } = gridOf(layout, quantisation);
  exports.openStream(metadata.channels, metadata.bitDepth);
  exports.setOutput(layout, offset, step);
}

/** Copies the samples from `start` up to `end` to `out`. */
function sinkInto(out: TypedArray, start: number, end: number): SampleSink {
  const target = bytesOf(out);
  const stride = target.length / (end - start);
  return (values, sample, count) => {
    const from = Math.max(start - sample, 0);
    const until = Math.min(end - sample, count);
    if (from >= until) return;
    const part = until - from === count ? values : values.subarray(from * stride, until * stride);
    target.set(part, (sample + from - start) * stride);
  };
}

/** Fills `out` with the open stream's samples from `start` up to `end`. */
export function decodeRange(
  bytes: Uint8Array,
  metadata: Metadata,
  out: TypedArray,
  [start, end]: [number, number],
  streamLength: number,
): void {
  const { totalSamples, blockSize } = metadata;
  if (totalSamples !== 0 && totalSamples !== streamLength) {
    throw corruptFlac(`it claims ${totalSamples} samples, not ${streamLength}`);
  }
  const from = seek(bytes, metadata, start, streamLength);
  const share = (1.25 * (end - from.sample + blockSize)) / streamLength;
  const expectedBytes = Math.ceil(share * bytes.length);
  const stop = decodeFrames(bytes, from, end, sinkInto(out, start, end), expectedBytes);
  const hasEnded = stop.byte === bytes.length;
  if (hasEnded ? stop.sample === streamLength : stop.sample < streamLength) return;
  throw corruptFlac(`it has ${hasEnded ? "" : "over "}${stop.sample} samples, not ${streamLength}`);
}

/** Decodes `out.length` samples from `start` on, reading only the frames that hold them. */
export function decodeStream(
  bytes: Uint8Array,
  out: TypedArray,
  options: DecodeStreamOptions = {},
): void {
  const { start = 0, streamLength = start + out.length } = options;
  const end = start + out.length;
  if (!(Number.isInteger(start) && start >= 0 && end <= streamLength)) {
    const range = `samples ${start} to ${end}`;
    throw new CodecError("invalid_config", `${range} are not in a stream of ${streamLength}`);
  }
  if (out.length === 0) return;
  const { layout, channels } = layoutOf(out, options.channels);
  const metadata = readMetadata(bytes);
  if (metadata.channels !== channels) {
    throw corruptFlac(`its channel count is ${metadata.channels}, not ${channels}`);
  }
  openStream(metadata, layout, options.quantisation);
  decodeRange(bytes, metadata, out, [start, end], streamLength);
}
