import type { CodecManifest } from "@scicodecs/core/internal";
import { fciDecompFilterEntry } from "./hdf5/entry.js";

// This loads none of the codec's code either.
export { fciDecompFilter } from "./hdf5/arguments.js";

export const manifest: CodecManifest = {
  zarr: {
    names: ["imagecodecs_jpegls", "numcodecs.imagecodecs_jpegls"],
    load: async () => (await import("./zarr/codecs.js")).zarrCodecs(),
    worker: () => new URL("./jpegls.worker.js", import.meta.url),
  },
  hdf5: [fciDecompFilterEntry],
};
