import { loadFilter } from "./hdf5/entry.js";
import { compress, decompress } from "./plain.js";

export { CodecError } from "@scicodecs/core";
export { bitshuffleFilter } from "./hdf5/entry.js";
export type { BitshuffleOptions } from "./options.js";
export type { BitshuffleCompressOptions, BitshuffleDecompressOptions } from "./plain.js";
export { register } from "./register.js";
export * from "./zarr/metadata.js";

/** Bitshuffle, as in HDF5 chunks. The calls are asynchronous because they may load Zstandard. */
export const bitshuffle = {
  /** Shuffles the bits of a typed array, and compresses them with LZ4 unless `cname` differs. */
  compress,
  /** The bytes that a chunk holds. */
  decompress,
  /** The HDF5 filter, for `registerFilter`. */
  loadFilter,
};
