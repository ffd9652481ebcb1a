import type { CodecManifest } from "@scicodecs/core/internal";
import { BLOSC_FILTER_ID, loadFilter } from "./hdf5/entry.js";

// This loads none of the codec's code either.
export { bloscFilter } from "./hdf5/entry.js";
export type { BloscOptions } from "./options.js";

/** zarrita has Blosc for Zarr already. */
export const manifest: CodecManifest = {
  hdf5: [{ id: BLOSC_FILTER_ID, name: "blosc", load: loadFilter }],
};
