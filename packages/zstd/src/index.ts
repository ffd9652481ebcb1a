import { loadFilter } from "./hdf5/entry.js";
import { compress, decompress } from "./plain.js";

export { CodecError } from "@scicodecs/core";
export type { BytesOutputOptions } from "@scicodecs/core/internal";
export { zstdFilter } from "./hdf5/entry.js";
export type { ZstdOptions } from "./options.js";

/** Zstandard. The calls are asynchronous because the first one loads the library. */
export const zstd = {
  /** Compresses the bytes of a typed array into one frame. */
  compress,
  /** The bytes that one or more frames hold. */
  decompress,
  /** The HDF5 filter, for `registerFilter`. */
  loadFilter,
};
