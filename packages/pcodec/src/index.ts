import { compress } from "./compress.js";
import { decompress } from "./decompress.js";

export { CodecError } from "@scicodecs/core";
export type { PcodecCompressOptions } from "./compress.js";
export type { PcodecDecompressed, PcodecDecompressOptions } from "./decompress.js";
export { register } from "./register.js";
export type { PcodecDelta, PcodecMode } from "./settings.js";
export {
  type PcodecCodecMetadata,
  type PcodecCodecOptions,
  pcodecCodec,
} from "./zarr/configuration.js";

/** Lossless compression of numbers, in the standalone format of the pcodec library. */
export const pcodec = {
  /** Compresses an array's values in C order, bit for bit. The stream does not keep the shape. */
  compress,
  /** Decompresses the stream at the start of some bytes, and says how many of them it took. */
  decompress,
};
