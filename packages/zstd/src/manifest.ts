import type { CodecManifest } from "@scicodecs/core/internal";
import { loadFilter, ZSTD_FILTER_ID } from "./hdf5/entry.js";

// This loads none of the codec's code either.
export { zstdFilter } from "./hdf5/entry.js";
export type { ZstdOptions } from "./options.js";

/** zarrita has Zstandard for Zarr already. */
export const manifest: CodecManifest = {
  hdf5: [{ id: ZSTD_FILTER_ID, name: "zstd", load: loadFilter }],
};
