import type { CodecManifest } from "@scicodecs/core/internal";
import { flacArrayFilterEntry } from "./hdf5/entry.js";
import { workerScript } from "./worker-script.js";

export const manifest: CodecManifest = {
  zarr: {
    names: ["flac-array", "numcodecs.flac"],
    load: async () => (await import("./zarr/flac-array-codec.js")).zarrCodecs,
    worker: workerScript,
  },
  hdf5: [flacArrayFilterEntry],
};
