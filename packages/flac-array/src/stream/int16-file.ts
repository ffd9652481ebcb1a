// Ordinary FLAC files of 16-bit samples, with any channels interleaved.
import { allocate } from "@scicodecs/core/internal";
import { decodeRange, openStream } from "./decode.js";
import { encodeFlac } from "./encode.js";
import { Layout } from "./kernel-codes.js";
import { corruptFlac, readMetadata } from "./metadata.js";

export interface Int16FileOptions {
  level: number;
  channels: 1 | 2;
  sampleRate: number;
  /** From 16 to 16,384. */
  blockSize: number;
}

export function encodeInt16File(values: Int16Array, options: Int16FileOptions): Uint8Array {
  const { level, ...format } = options;
  const info = { ...format, bitDepth: 16, totalSamples: values.length / format.channels };
  return encodeFlac(values, Layout.Int16, info, { level });
}

/** The file must hold exactly `count` values. */
export function decodeInt16File(bytes: Uint8Array, count: number): Int16Array {
  const metadata = readMetadata(bytes);
  const length = count / metadata.channels;
  if (!Number.isInteger(length)) {
    throw corruptFlac(`its ${metadata.channels} channels cannot hold ${count} values`);
  }
  const out = allocate("int16", count);
  openStream(metadata, Layout.Int16);
  const whole = { bytes, byteOffset: 0, streamBytes: bytes.length };
  const beginning = { byte: metadata.framesStart, sample: 0 };
  decodeRange(whole, metadata, beginning, { start: 0, end: length, streamLength: length }, out);
  return out;
}
