import { loadFilter } from "./hdf5/entry.js";
import { compress, decompress } from "./plain.js";

export { CodecError } from "@scicodecs/core";
export type { BytesOutputOptions } from "@scicodecs/core/internal";
export { bloscFilter } from "./hdf5/entry.js";
export type { BloscOptions } from "./options.js";
export type { BloscCompressOptions } from "./plain.js";

/** The chunks of Blosc 1. The calls are asynchronous because they may load a library. */
export const blosc = {
  /** Shuffles a typed array, and compresses it with LZ4 or Zstandard. */
  compress,
  /** The bytes that a chunk holds, whichever compressor and shuffle made it. */
  decompress,
  /** The HDF5 filter, for `registerFilter`. */
  loadFilter,
};
