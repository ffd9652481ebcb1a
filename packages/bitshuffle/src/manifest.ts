import type { CodecManifest } from "@scicodecs/core/internal";
import { BITSHUFFLE_FILTER_ID, loadFilter } from "./hdf5/entry.js";

// These load none of the codec's code either.
export { bitshuffleFilter } from "./hdf5/entry.js";
export type { BitshuffleOptions } from "./options.js";
export * from "./zarr/metadata.js";

export const manifest: CodecManifest = {
  zarr: {
    names: ["imagecodecs_bitshuffle", "numcodecs.imagecodecs_bitshuffle"],
    load: async () => (await import("./zarr/codecs.js")).zarrCodecs,
    worker: () => new URL("./bitshuffle.worker.js", import.meta.url),
  },
  hdf5: [{ id: BITSHUFFLE_FILTER_ID, name: "bitshuffle", load: loadFilter }],
};
