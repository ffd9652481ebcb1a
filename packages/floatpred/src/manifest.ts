import type { CodecManifest } from "@scicodecs/core/internal";

export const manifest: CodecManifest = {
  zarr: {
    names: ["imagecodecs_floatpred", "numcodecs.imagecodecs_floatpred"],
    load: async () => (await import("./zarr/codecs.js")).zarrCodecs(),
    worker: () => new URL("./floatpred.worker.js", import.meta.url),
  },
};
