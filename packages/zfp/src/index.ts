import { compress, writeHeader } from "./compress.js";
import { decompress, readHeader } from "./decompress.js";
import { compressAsync, decompressAsync } from "./parallel/index.js";

export { CodecError } from "@scicodecs/core";
export type { ZfpCompressOptions, ZfpHeaderFields } from "./compress.js";
export type { ZfpDecompressed, ZfpDecompressOptions, ZfpHeader } from "./decompress.js";
export type { ZfpDataType } from "./field.js";
export type { ZfpMode, ZfpModeOptions, ZfpParams } from "./mode.js";
export { register } from "./register.js";
export { type ZfpCodecMetadata, type ZfpCodecOptions, zfpCodec } from "./zarr/configuration.js";
export type * from "./zfp-array/types.js";
export { ZfpArray } from "./zfp-array/zfp-array.js";

/** zfp compression of arrays with up to four axes, in the stream format of libzfp and zfpy. */
export const zfp = {
  /** Compresses an array, reversibly unless a `tolerance`, `rate`, `precision` or `expert` is given. */
  compress,
  /** `compress` on workers, with the same bytes. Leave the array unchanged until it settles. */
  compressAsync,
  /** Decompresses the stream at the start of some bytes, and says how many of them it took. */
  decompress,
  /** `decompress` on workers: on all of them at a fixed rate, and otherwise on one. */
  decompressAsync,
  /** The type, shape and mode in a stream's header. It decodes no values. */
  readHeader,
  /** A header alone, for a stream made in pieces. `readHeader` gives its length in bits. */
  writeHeader,
};
