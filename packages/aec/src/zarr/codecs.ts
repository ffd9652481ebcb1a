import type { Codec } from "@scicodecs/core/internal";
import { aecV2, aecV3 } from "./aec.js";
import { szipZarrCodec } from "./szip.js";

/** Every Zarr codec of this package, by name. */
export function zarrCodecs(): Record<string, Codec> {
  return {
    imagecodecs_aec: aecV3,
    "numcodecs.imagecodecs_aec": aecV2,
    imagecodecs_szip: szipZarrCodec,
    "numcodecs.imagecodecs_szip": szipZarrCodec,
  };
}
