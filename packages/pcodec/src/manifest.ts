import type { CodecManifest } from "@scicodecs/core/internal";
import { DIALECT_OF_NAME } from "./zarr/names.js";

export {
  type PcodecCodecMetadata,
  type PcodecCodecOptions,
  pcodecCodec,
} from "./zarr/configuration.js";

export const manifest: CodecManifest = {
  zarr: {
    names: /* @__PURE__ */ Object.keys(DIALECT_OF_NAME),
    load: async () => (await import("./zarr/codecs.js")).zarrCodecs(),
    worker: () => new URL("./pcodec.worker.js", import.meta.url),
  },
};
