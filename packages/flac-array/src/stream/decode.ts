import { bytesOf, CodecError, type TypedArray } from "@scicodecs/core/internal";
import { decoderKernel } from "./decoder-kernel.js";
import { decodeFrames, type FramePosition, type SampleSink } from "./frames.js";
import type { Layout } from "./kernel-codes.js";
import { layoutOf } from "./layouts.js";
import { corruptFlac, type Metadata, readMetadata } from "./metadata.js";
import { gridOf, type Quantisation } from "./quantisation.js";
import { readFirstHeader, type StreamWindow, seek } from "./seek.js";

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

/** The samples from `start` up to `end`, of `streamLength`. */
interface Range {
  start: number;
  end: number;
  streamLength: number;
}

/** Fills `out` with a range of the open stream, from the frames at `from` and after. */
export function decodeRange(
  { bytes, streamBytes }: StreamWindow,
  { totalSamples, blockSize }: Metadata,
  from: FramePosition,
  { start, end, streamLength }: Range,
  out: TypedArray,
): void {
  if (totalSamples !== 0 && totalSamples !== streamLength) {
    throw corruptFlac(`it claims ${totalSamples} samples, not ${streamLength}`);
  }
  const share = (1.25 * (end - from.sample + blockSize)) / streamLength;
  const sink = sinkInto(out, start, end);
  const stop = decodeFrames(bytes, from, end, sink, Math.ceil(share * streamBytes));
  const hasEnded = stop.byte === bytes.length;
  if (hasEnded ? stop.sample === streamLength : stop.sample < streamLength) return;
  throw corruptFlac(`it has ${hasEnded ? "" : "over "}${stop.sample} samples, not ${streamLength}`);
}

function rangeOf(out: TypedArray, options: DecodeStreamOptions): Range {
  const { start = 0, streamLength = start + out.length } = options;
  const end = start + out.length;
  if (Number.isInteger(start) && start >= 0 && end <= streamLength) {
    return { start, end, streamLength };
  }
  const samples = `samples ${start} to ${end}`;
  throw new CodecError("invalid_config", `${samples} are not in a stream of ${streamLength}`);
}

function openFor(out: TypedArray, head: Uint8Array, options: DecodeStreamOptions): Metadata {
  const { layout, channels } = layoutOf(out, options.channels);
  const metadata = readMetadata(head);
  if (metadata.channels !== channels) {
    throw corruptFlac(`its channel count is ${metadata.channels}, not ${channels}`);
  }
  openStream(metadata, layout, options.quantisation);
  return metadata;
}

/** Decodes `out.length` samples from `start` on, reading only the frames that hold them. */
export function decodeStream(
  bytes: Uint8Array,
  out: TypedArray,
  options: DecodeStreamOptions = {},
): void {
  const range = rangeOf(out, options);
  if (out.length === 0) return;
  const metadata = openFor(out, bytes, options);
  const whole = { bytes, byteOffset: 0, streamBytes: bytes.length };
  const isWorthSeeking = range.start >= metadata.blockSize && readFirstHeader(bytes, metadata);
  const found = isWorthSeeking && seek(whole, metadata, range.start, range.streamLength);
  decodeRange(whole, metadata, found || { byte: metadata.framesStart, sample: 0 }, range, out);
}

/** What a window needs on each side of the wanted frames, in a stream as flacarray writes it. */
export const WINDOW_MARGIN = 72_000;

/**
 * As `decodeStream`, from a window and the stream's first bytes. False if they do not prove the
 * samples, and a wider window is needed. The whole stream gives the samples or an error.
 */
export function decodeStreamWindow(
  head: Uint8Array,
  window: StreamWindow,
  out: TypedArray,
  options: DecodeStreamOptions,
): boolean {
  if (window.bytes.length === window.streamBytes || out.length === 0) {
    decodeStream(window.bytes, out, options);
    return true;
  }
  const range = rangeOf(out, options);
  try {
    const metadata = openFor(out, head, options);
    if (!readFirstHeader(head, metadata)) return false;
    const found = seek(window, metadata, range.start, range.streamLength);
    if (found) decodeRange(window, metadata, found, range, out);
    return found !== undefined;
  } catch (error) {
    // Being cut off looks like damage.
    if (error instanceof CodecError && error.code === "corrupt_data") return false;
    throw error;
  }
}
