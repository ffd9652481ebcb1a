import { loadFilter } from "./hdf5/entry.js";
import { compress, decompress } from "./plain.js";

export { CodecError } from "@scicodecs/core";
export type { BytesOutputOptions } from "@scicodecs/core/internal";
export { lz4Filter } from "./hdf5/entry.js";
export type { Lz4Options } from "./options.js";
export { register } from "./register.js";
export { type Lz4h5CodecMetadata, type Lz4h5CodecOptions, lz4h5Codec } from "./zarr/metadata.js";

/** LZ4 as HDF5's filter frames it, which is not the format of `.lz4` files. */
export const lz4 = {
  /** Compresses the bytes of a typed array into one chunk. */
  compress,
  /** The bytes that a chunk holds. */
  decompress,
  /** The HDF5 filter, for `registerFilter`. */
  loadFilter,
};
