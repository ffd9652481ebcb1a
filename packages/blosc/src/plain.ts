import {
  type BytesOutputOptions,
  checkBytes,
  checkByteTarget,
  checkInteger,
  checkOptions,
  elementSizeOf,
} from "@scicodecs/core/internal";
import { loadZstd } from "@scicodecs/zstd/internal";
import { decodeChunk } from "./decode.js";
import { loadDecoder } from "./decoders.js";
import { encodeChunk } from "./encode.js";
import { parseHeader } from "./header.js";
import { type BloscOptions, checkSettings, SETTING_KEYS } from "./options.js";

/** Options of `blosc.compress`. */
export interface BloscCompressOptions extends BloscOptions {
  /** The bytes in an element. The default is that of the typed array. */
  typesize?: number;
}

export async function compress(
  data: ArrayBufferView,
  options?: BloscCompressOptions,
): Promise<Uint8Array> {
  const bytes = checkBytes(data, "data");
  const keys = [...SETTING_KEYS, "typesize"];
  const fields = checkOptions(options, "the options of blosc.compress", keys);
  const { cname, ...settings } = checkSettings(fields);
  const width = checkInteger(fields.typesize ?? elementSizeOf(data) ?? 1, "typesize", 1);
  const zstd = cname === "zstd" ? await loadZstd() : undefined;
  return encodeChunk(bytes, { ...settings, width, zstd });
}

export async function decompress(
  bytes: Uint8Array,
  options?: BytesOutputOptions,
): Promise<Uint8Array> {
  const { out } = checkOptions(options, "the options of blosc.decompress", ["out"]);
  const input = checkBytes(bytes);
  const target = checkByteTarget(out, input);
  const header = parseHeader(input);
  return decodeChunk(input, header, await loadDecoder(header.format), target);
}
