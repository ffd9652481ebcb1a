import {
  type BytesOutputOptions,
  checkBytes,
  checkByteTarget,
  checkOptions,
} from "@scicodecs/core/internal";
import { decodeChunk, encodeChunk } from "./chunk.js";
import { blockBytesOf, type Lz4Options } from "./options.js";

export function compress(data: ArrayBufferView, options?: Lz4Options): Uint8Array {
  return encodeChunk(checkBytes(data, "data"), blockBytesOf(options, "lz4.compress"));
}

export function decompress(bytes: Uint8Array, options?: BytesOutputOptions): Uint8Array {
  const { out } = checkOptions(options, "the options of lz4.decompress", ["out"]);
  const input = checkBytes(bytes);
  return decodeChunk(input, checkByteTarget(out, input));
}
