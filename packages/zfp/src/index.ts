import { compress, writeHeader } from "./compress.js";
import { decompress, readHeader } from "./decompress.js";

export { CodecError } from "@scicodecs/core";
export type { ZfpCompressOptions, ZfpHeaderFields } from "./compress.js";
export type { ZfpDecompressed, ZfpDecompressOptions, ZfpHeader } from "./decompress.js";
export type { ZfpDataType } from "./field.js";
export type { ZfpMode, ZfpModeOptions, ZfpParams } from "./mode.js";
export { register } from "./register.js";
export { type ZfpCodecMetadata, type ZfpCodecOptions, zfpCodec } from "./zarr/configuration.js";

/** zfp compression of arrays with up to four axes, in the stream format of libzfp and zfpy. */
export const zfp = {
  /** Compresses an array, reversibly unless a `tolerance`, `rate`, `precision` or `expert` is given. */
  compress,
  /** Decompresses the stream at the start of some bytes, and says how many of them it took. */
  decompress,
  /** The type, shape and mode in a stream's header. It decodes no values. */
  readHeader,
  /** A header alone, for a stream made in pieces. `readHeader` gives its length in bits. */
  writeHeader,
};
