import type { H5wasm, Hdf5Filter, InstallOptions } from "@scicodecs/h5wasm";
import { installListedFilters, loadListedFilter } from "@scicodecs/h5wasm/internal";
import { manifests } from "./codec-list.js";

export { type BitshuffleOptions, bitshuffleFilter } from "@scicodecs/bitshuffle/manifest";
export { type BloscOptions, bloscFilter } from "@scicodecs/blosc/manifest";
export * from "@scicodecs/h5wasm";
export { fciDecompFilter } from "@scicodecs/jpegls/manifest";
export { type Lz4Options, lz4Filter } from "@scicodecs/lz4/manifest";
export { type ZstdOptions, zstdFilter } from "@scicodecs/zstd/manifest";

/**
 * Gives h5wasm every filter of scicodecs, or those in `options.filters`, and makes its failed
 * reads and writes throw a `CodecError`. Calling it again is harmless.
 */
export function installFilters(h5wasm: H5wasm, options?: InstallOptions): Promise<void> {
  return installListedFilters(manifests, h5wasm, options);
}

/** The filter that `installFilters` would install under this name or id, to wrap or to call. */
export function loadFilter(filter: string | number): Promise<Hdf5Filter> {
  return loadListedFilter(manifests, filter);
}
