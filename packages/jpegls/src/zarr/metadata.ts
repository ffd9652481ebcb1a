import { checkOptions } from "@scicodecs/core/internal";
import { checkJpeglsOptions, type JpeglsOptions, KEYS } from "../options.js";

/** The entry for `codecs` in `zarr.create`, in the place of `bytes`. */
export function jpeglsCodec(options?: JpeglsOptions): {
  name: "imagecodecs_jpegls";
  configuration: { level?: number; bitspersample?: number; planar?: boolean };
} {
  const fields = checkOptions(options, "the options of jpeglsCodec", KEYS);
  const { tolerance, bitsPerSample, planar } = checkJpeglsOptions(fields);
  // Older releases of imagecodecs refuse the keys that they lack, so defaults are left out.
  const configuration = {
    ...(tolerance ? { level: tolerance } : {}),
    ...(bitsPerSample ? { bitspersample: bitsPerSample } : {}),
    ...(planar ? { planar } : {}),
  };
  return { name: "imagecodecs_jpegls", configuration };
}
