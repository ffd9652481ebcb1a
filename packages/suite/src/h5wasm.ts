import type { H5wasm, Hdf5Filter, InstallOptions } from "@scicodecs/h5wasm";
import { installListedFilters, loadListedFilter } from "@scicodecs/h5wasm/internal";
import { manifests } from "./codec-list.js";

export * from "@scicodecs/h5wasm";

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
