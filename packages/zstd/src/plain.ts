import {
  type BytesOutputOptions,
  checkBytes,
  checkByteTarget,
  checkOptions,
} from "@scicodecs/core/internal";
import { loadZstd } from "./coder.js";
import { levelOf, type ZstdOptions } from "./options.js";

export async function compress(data: ArrayBufferView, options?: ZstdOptions): Promise<Uint8Array> {
  const bytes = checkBytes(data, "data");
  const level = levelOf(options, "zstd.compress");
  return (await loadZstd()).encoder(level)(bytes).slice();
}

export async function decompress(
  bytes: Uint8Array,
  options?: BytesOutputOptions,
): Promise<Uint8Array> {
  const { out } = checkOptions(options, "the options of zstd.decompress", ["out"]);
  const input = checkBytes(bytes);
  const target = checkByteTarget(out, input);
  return (await loadZstd()).decodeChunk(input, target);
}
