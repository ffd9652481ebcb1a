// SZIP is AEC with a reference sample on each scanline. Values of 32 and 64 bits are coded as
// bytes: all their first bytes, then all their second bytes, and so on.
import { allocate, bytesOf, CodecError, valuesOf } from "@scicodecs/core/internal";
import { decodeBytes } from "./decode.js";
import { encodeStream } from "./encode.js";
import { bytesForBits, type StreamParams } from "./params.js";
import type { SzipParams } from "./szip-params.js";

/** The decoded length in four bytes, as HDF5 and imagecodecs put it in front. */
const HEADER_BYTES = 4;

function planesOf({ bitsPerPixel }: SzipParams): number {
  return bitsPerPixel >= 32 ? bitsPerPixel / 8 : 1;
}

function streamParams(params: SzipParams): StreamParams {
  const { pixelsPerBlock, pixelsPerScanline, nearestNeighbor, bigEndian } = params;
  const bits = params.bitsPerPixel / planesOf(params);
  return {
    bits,
    blockSize: pixelsPerBlock,
    rsi: Math.ceil(pixelsPerScanline / pixelsPerBlock),
    lineSamples: pixelsPerScanline,
    preprocess: nearestNeighbor,
    restricted: false,
    padRsi: false,
    signed: false,
    sampleBytes: bytesForBits(bits),
    bigEndian,
  };
}

function splitPlanes(bytes: Uint8Array, planes: number): Uint8Array {
  const count = bytes.length / planes;
  const words = valuesOf(bytes, "int32");
  const split = allocate("uint8", bytes.length);
  const step = planes / 4;
  for (let half = 0; half < step; half++) {
    for (let from = half, to = 4 * half * count; from < words.length; from += step, to++) {
      const word = words[from];
      split[to] = word;
      split[to + count] = word >> 8;
      split[to + 2 * count] = word >> 16;
      split[to + 3 * count] = word >> 24;
    }
  }
  return split;
}

function mergePlanes(split: Uint8Array, planes: number): Uint8Array {
  const count = split.length / planes;
  const words = allocate("int32", split.length / 4);
  const step = planes / 4;
  for (let half = 0; half < step; half++) {
    for (let to = half, from = 4 * half * count; to < words.length; to += step, from++) {
      const low = split[from] | (split[from + count] << 8);
      words[to] = low | (split[from + 2 * count] << 16) | (split[from + 3 * count] << 24);
    }
  }
  return bytesOf(words);
}

export function encodeSzip(bytes: Uint8Array, params: SzipParams): Uint8Array {
  const planes = planesOf(params);
  if (bytes.length % planes !== 0 || bytes.length >= 2 ** 31) {
    throw new CodecError(
      "unsupported_data",
      `SZIP takes whole ${params.bitsPerPixel}-bit pixels under 2 GiB, not ${bytes.length} bytes`,
    );
  }
  const samples = planes > 1 ? splitPlanes(bytes, planes) : bytes;
  const stream = encodeStream(samples, streamParams(params));
  if (!params.header) return stream;
  const framed = allocate("uint8", HEADER_BYTES + stream.length);
  new DataView(framed.buffer).setUint32(0, bytes.length, true);
  framed.set(stream, HEADER_BYTES);
  return framed;
}

function lengthInHeader(bytes: Uint8Array, expected: number | undefined): number {
  if (bytes.length < HEADER_BYTES) {
    throw new CodecError("corrupt_data", `the SZIP data is cut short after ${bytes.length} bytes`);
  }
  const length = new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
  if (expected === undefined || length === expected) return length;
  throw new CodecError(
    "corrupt_data",
    `the SZIP header says ${length} bytes, not ${expected}; the data is damaged or has no header`,
  );
}

export function decodeSzip(bytes: Uint8Array, params: SzipParams, expected?: number): Uint8Array {
  const length = params.header ? lengthInHeader(bytes, expected) : expected;
  if (length === undefined) {
    throw new CodecError("invalid_config", "SZIP without its header needs the shape of the values");
  }
  const planes = planesOf(params);
  if (length % planes !== 0) {
    throw new CodecError("corrupt_data", `${length} bytes of SZIP data are not whole pixels`);
  }
  const stream = bytes.subarray(params.header ? HEADER_BYTES : 0);
  const samples = decodeBytes(stream, streamParams(params), length);
  return planes > 1 ? mergePlanes(samples, planes) : samples;
}
