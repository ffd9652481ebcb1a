import type { TypedArray } from "@scicodecs/core";
import { type ChunkSpec, CodecError, countValues, show } from "@scicodecs/core/internal";
import {
  damagedTrailer,
  decodeMask,
  type MaskedStream,
  restoreHoles,
  splitTrailer,
  startsLikeTrailer,
} from "@scicodecs/format/internal";
import { streamTypeOf } from "../field.js";
import { parseHeader } from "../header.js";
import type { ZfpParams } from "../mode.js";
import { decodeStream } from "../stream/decode.js";

/** How a stream's blocks are coded, and the bit at which they start. */
export interface StreamLayout {
  shape: number[];
  params: ZfpParams;
  bitOffset: number;
}

export interface DecodedStream {
  data: TypedArray;
  bitsRead: number;
}

/** A stream's length when it is padded to 64 bits, as every Zarr writer does. */
export function wordPaddedBytes(bits: number): number {
  return 8 * Math.ceil(bits / 64);
}

export function isZeroFrom(bytes: Uint8Array, bit: number): boolean {
  const first = Math.floor(bit / 8);
  return bytes.subarray(first).every((byte, i) => (i === 0 ? byte >> (bit % 8) : byte) === 0);
}

/** The layout in a full header. Its shape may be flattened or squeezed: only the count must agree. */
export function layoutInHeader(stream: Uint8Array, chunk: ChunkSpec): StreamLayout {
  const { dataType, shape, params, bits } = parseHeader(stream);
  if (
    dataType === streamTypeOf(chunk.dataType) &&
    countValues(shape) === countValues(chunk.shape)
  ) {
    return { shape, params, bitOffset: bits };
  }
  throw new CodecError(
    "corrupt_data",
    `the chunk's zfp header says ${dataType} of shape ${show(shape)}, ` +
      `but the array's metadata says ${chunk.dataType} of shape ${show(chunk.shape)}`,
  );
}

export function decodeLayout(
  stream: Uint8Array,
  layout: StreamLayout,
  { dataType }: ChunkSpec,
): DecodedStream {
  return decodeStream(stream, { dataType, ...layout });
}

export function applyMask(data: TypedArray, { mask }: MaskedStream, chunk: ChunkSpec): TypedArray {
  if (mask.length > 0) restoreHoles(data, decodeMask(mask, chunk.dataType, data.length));
  return data;
}

/** Decodes a chunk that may end in a trailer for its edge padding. */
export function decodePlainChunk(
  bytes: Uint8Array,
  chunk: ChunkSpec,
  decode: (stream: Uint8Array) => DecodedStream,
): TypedArray {
  const parts = splitTrailer(bytes);
  const { data, bitsRead } = decode(parts?.stream ?? bytes);
  if (parts) return applyMask(data, parts, chunk);
  if (startsLikeTrailer(bytes.subarray(wordPaddedBytes(bitsRead)))) throw damagedTrailer();
  return data;
}
