import type { Hdf5Filter } from "@scicodecs/core";
import { manifest as flacArray } from "@scicodecs/flac-array/manifest";
import { manifest as zfp } from "@scicodecs/zfp/manifest";
import type { H5wasm } from "./bridge/module.js";
import { type InstallOptions, installListedFilters, loadListedFilter } from "./install.js";

const manifests = [zfp, flacArray];

/**
 * Gives h5wasm the zfp and flac-array filters, and makes its failed reads and writes throw a
 * `CodecError`. Calling it again is harmless.
 */
export function installFilters(h5wasm: H5wasm, options?: InstallOptions): Promise<void> {
  return installListedFilters(manifests, h5wasm, options);
}

/** The filter that `installFilters` would install under this name or id, to wrap or to call. */
export function loadFilter(filter: string | number): Promise<Hdf5Filter> {
  return loadListedFilter(manifests, filter);
}
