// These load their code at the first call, so that a page which never calls them does not carry it.
import type { DataType, NdArray, ParallelOptions } from "@scicodecs/core";
import type { ZfpCompressOptions } from "../compress.js";
import type { ZfpDecompressed, ZfpDecompressOptions } from "../decompress.js";

export async function compressAsync(
  array: NdArray,
  options?: ZfpCompressOptions & ParallelOptions,
): Promise<Uint8Array> {
  return (await import("./compress-async.js")).compressInWorkers(array, options);
}

export async function decompressAsync<D extends DataType = DataType>(
  stream: Uint8Array | ArrayBuffer,
  options?: ZfpDecompressOptions<D> & ParallelOptions,
): Promise<ZfpDecompressed<D>> {
  return (await import("./decompress-async.js")).decompressInWorkers(stream, options);
}
