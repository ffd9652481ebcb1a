import type { CodecManifest } from "@scicodecs/core/internal";
import { LZ4_FILTER_ID, loadFilter } from "./hdf5/entry.js";

// These load none of the codec's code either.
export { lz4Filter } from "./hdf5/entry.js";
export type { Lz4Options } from "./options.js";
export { type Lz4h5CodecMetadata, type Lz4h5CodecOptions, lz4h5Codec } from "./zarr/metadata.js";

export const manifest: CodecManifest = {
  zarr: {
    names: ["imagecodecs_lz4h5", "numcodecs.imagecodecs_lz4h5"],
    load: async () => (await import("./zarr/codecs.js")).zarrCodecs,
    worker: () => new URL("./lz4.worker.js", import.meta.url),
  },
  hdf5: [{ id: LZ4_FILTER_ID, name: "lz4", load: loadFilter }],
};
