import type { CodecManifest } from "@scicodecs/core/internal";

export const manifest: CodecManifest = {
  zarr: {
    names: [
      "imagecodecs_aec",
      "numcodecs.imagecodecs_aec",
      "imagecodecs_szip",
      "numcodecs.imagecodecs_szip",
    ],
    load: async () => (await import("./zarr/codecs.js")).zarrCodecs(),
    worker: () => new URL("./aec.worker.js", import.meta.url),
  },
};
