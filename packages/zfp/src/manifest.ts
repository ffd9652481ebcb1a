import type { CodecManifest } from "@scicodecs/core/internal";
import { zfpFilterEntry } from "./hdf5/entry.js";
import { DIALECT_OF_NAME } from "./zarr/names.js";

export function workerScript(): URL {
  return new URL("./zfp.worker.js", import.meta.url);
}

export const manifest: CodecManifest = {
  zarr: {
    names: /* @__PURE__ */ Object.keys(DIALECT_OF_NAME),
    load: async () => (await import("./zarr/codecs.js")).zarrCodecs(),
    worker: workerScript,
  },
  hdf5: [zfpFilterEntry],
};
