import type { CodecManifest } from "@scicodecs/core/internal";

export const manifest: CodecManifest = {
  zarr: {
    names: ["imagecodecs_lerc", "numcodecs.imagecodecs_lerc"],
    load: async () => (await import("./zarr/codecs.js")).zarrCodecs(),
    worker: () => new URL("./lerc.worker.js", import.meta.url),
  },
};
