import { checkInteger, checkOptions } from "@scicodecs/core/internal";
import { checkDistance, type FloatpredOptions, KEYS } from "../layout.js";

/** The entry for `codecs` in `zarr.create`, in the place of `bytes`. A compressor follows it. */
export function floatpredCodec(options?: FloatpredOptions): {
  name: "imagecodecs_floatpred";
  configuration: { axis: number; dist: number };
} {
  const { axis = -1, dist } = checkOptions(options, "the options of floatpredCodec", KEYS);
  return {
    name: "imagecodecs_floatpred",
    configuration: { axis: checkInteger(axis, "axis", -2), dist: checkDistance(dist) },
  };
}
