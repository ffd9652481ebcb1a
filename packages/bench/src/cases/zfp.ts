import { usualStep } from "@scicodecs/samples";
import type { ZfpModeOptions } from "scicodecs";
import { isComplete, type NamedArray } from "../arrays.js";
import type { Inputs } from "../inputs.js";
import { coderOf, type Recipe } from "../measure/coders.js";
import type { Case } from "../measure/compare.js";
import { javascript } from "../measure/contender.js";
import { ndImageCodecs } from "../peers/nd-image-codecs.js";
import { type PythonPeer, python } from "../peers/python.js";
import { compareCases } from "../section.js";

const ZFPY = `
import zfpy
def encode(array): return zfpy.compress_numpy(array, **options)
decode = zfpy.decompress_numpy
`;

export function zfpy(options: ZfpModeOptions): PythonPeer {
  return { name: "zfpy", source: ZFPY, options };
}

function zfpCase(array: NamedArray, options: ZfpModeOptions) {
  const recipe = { codec: "zfp", options } satisfies Recipe;
  return {
    name: `${array.name}, ${options.tolerance ? "lossy" : "reversible"}`,
    array,
    recipe,
    bound: options.tolerance,
    ours: javascript(coderOf(recipe)),
    peers: [python(zfpy(options)), ndImageCodecs(options)],
    targets: array.shape.length >= 3 ? { decode: 3, encode: 2.5 } : { decode: 1.5, encode: 1.5 },
    sameBytes: true,
  } satisfies Case & { recipe: Recipe };
}

/** Lossy zfp cannot hold NaN, so an array with some is only coded reversibly. */
export function zfpCases(inputs: Inputs) {
  return inputs.fields().flatMap((array) => {
    const lossy = isComplete(array) ? [{ tolerance: usualStep(array.data) }] : [];
    return [...lossy, {}].map((options) => zfpCase(array, options));
  });
}

export default compareCases("zfp", zfpCases);
