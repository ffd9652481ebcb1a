import { dataTypeOf, quantisationBound, usualStep } from "@scicodecs/samples";
import type { FlacOptions } from "scicodecs";
import { isComplete, isFloat, type NamedArray } from "../arrays.js";
import type { Inputs } from "../inputs.js";
import { coderOf, type Recipe } from "../measure/coders.js";
import type { Case } from "../measure/compare.js";
import { javascript } from "../measure/contender.js";
import { type PythonPeer, python } from "../peers/python.js";
import { compareCases } from "../section.js";

const FLACARRAY = `
from flacarray import FlacArray
def encode(array): return FlacArray.from_array(array, use_threads=False, **options)
def decode(packed): return packed.to_array(use_threads=False)
def size(packed): return packed.nbytes
`;

export function flacarray(options: FlacOptions): PythonPeer {
  return { name: "flacarray", source: FLACARRAY, options };
}

/** flacarray takes only signed integers of 32 or 64 bits, so both sides are given those. */
function widened(array: NamedArray): NamedArray {
  const type = dataTypeOf(array.data);
  if (isFloat(array) || type === "int32" || type === "int64") return array;
  const wide = array.data.BYTES_PER_ELEMENT >= 4;
  const values: Iterable<number | bigint> = array.data;
  const data = wide ? BigInt64Array.from(values, BigInt) : Int32Array.from(values, Number);
  return { ...array, name: `${array.name} as ${wide ? "int64" : "int32"}`, data };
}

export function flacCase(array: NamedArray, level = 5) {
  const quanta = isFloat(array) ? usualStep(array.data) : undefined;
  const options = { level, quanta };
  const recipe = { codec: "flac", options } satisfies Recipe;
  return {
    name: array.name,
    array,
    recipe,
    bound: quanta && quantisationBound(array.data, quanta),
    ours: javascript(coderOf(recipe)),
    peers: [python(flacarray(options))],
    targets: { decode: 1.5, encode: 1.5, size: 1 },
  } satisfies Case & { recipe: Recipe };
}

/** flacarray cannot hold NaN, so arrays with some are left out. */
export function flacCases(inputs: Inputs, level = 5) {
  const arrays = inputs.streams().filter(isComplete).map(widened);
  return arrays.map((array) => flacCase(array, level));
}

export default compareCases("FLAC at level 5", flacCases);
