import {
  type BytesOutputOptions,
  checkBytes,
  checkByteTarget,
  checkOptions,
  elementSizeOf,
  type Fields,
} from "@scicodecs/core/internal";
import { loadZstd } from "@scicodecs/zstd/internal";
import { type Coding, decodeChunk, encodeChunk } from "./chunk.js";
import { type BitshuffleOptions, checkSettings, checkWidth, SETTING_KEYS } from "./options.js";

/** Options of `bitshuffle.compress`. */
export interface BitshuffleCompressOptions extends BitshuffleOptions {
  /** The bytes in an element. The default is that of the typed array. */
  itemsize?: number;
}

/** Options of `bitshuffle.decompress`. A chunk does not say how it was made, so these must. */
export interface BitshuffleDecompressOptions extends BitshuffleOptions, BytesOutputOptions {
  /** The bytes in an element. There is no default, since a wrong one would go unnoticed. */
  itemsize: number;
}

const KEYS = [...SETTING_KEYS, "itemsize"];

async function codingOf(fields: Fields, usualWidth?: number): Promise<Coding> {
  const settings = checkSettings(fields);
  const width = checkWidth(fields.itemsize ?? usualWidth);
  return { ...settings, width, zstd: settings.cname === "zstd" ? await loadZstd() : undefined };
}

export async function compress(
  data: ArrayBufferView,
  options?: BitshuffleCompressOptions,
): Promise<Uint8Array> {
  const fields = checkOptions(options, "the options of bitshuffle.compress", KEYS);
  return encodeChunk(checkBytes(data, "data"), await codingOf(fields, elementSizeOf(data)));
}

export async function decompress(
  bytes: Uint8Array,
  options: BitshuffleDecompressOptions,
): Promise<Uint8Array> {
  const fields = checkOptions(options, "the options of bitshuffle.decompress", [...KEYS, "out"]);
  const input = checkBytes(bytes);
  const target = checkByteTarget(fields.out, input);
  return decodeChunk(input, await codingOf(fields), target);
}
