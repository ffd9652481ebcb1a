import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { parseNpy } from "@scicodecs/npy";
import { smoothField, timestreams } from "@scicodecs/samples";
import { isFloat, type NamedArray } from "./arrays.js";
import { asError } from "./measure/compare.js";
import { once } from "./resources.js";

/** The arrays that the codecs are compared on: generated ones, or the user's. */
export interface Inputs {
  /** Floats of one to four axes. The user's may hold NaN. */
  fields(): NamedArray[];
  /** Integers of any width, and floats whose last axis is long. */
  streams(): NamedArray[];
  /** Each array once. */
  all(): NamedArray[];
}

const FIELD_SHAPES = [[1048576], [1024, 1024], [64, 128, 128], [32, 32, 32, 32]];
const STREAMS_SHAPE = [16, 65536];
const SHORTEST_STREAM = 1000;

export function generatedInputs(): Inputs {
  const fields = once(() =>
    FIELD_SHAPES.flatMap((shape) =>
      (["float32", "float64"] as const).map((type) => ({
        name: `${shape.length}-D ${type}`,
        ...smoothField(type, shape),
      })),
    ),
  );
  const streams = once(() =>
    (["int32", "int64", "float32", "float64"] as const).map((type) => ({
      name: `${type} streams`,
      ...timestreams(type, STREAMS_SHAPE),
    })),
  );
  const all = () => [...fields().filter(({ shape }) => shape.length === 3), ...streams()];
  return { fields, streams, all };
}

function foldToFourAxes(array: NamedArray): NamedArray {
  if (array.shape.length <= 4) return array;
  const leading = array.shape.slice(0, -3).reduce((product, extent) => product * extent);
  return { ...array, shape: [leading, ...array.shape.slice(-3)] };
}

function readArray(path: string): NamedArray {
  try {
    const { data, shape } = parseNpy(readFileSync(path));
    if (data.length < 2) throw new Error("it has too few values to time");
    return { name: basename(path, ".npy"), data, shape };
  } catch (cause) {
    throw new Error(`${path}: ${asError(cause).message}`, { cause });
  }
}

/** The arrays of a folder's `.npy` files, or of one such file. */
export function fileInputs(path: string): Inputs {
  const paths = path.endsWith(".npy") ? [path] : readdirSync(path).map((file) => join(path, file));
  const arrays = paths
    .filter((file) => file.endsWith(".npy"))
    .sort()
    .map(readArray);
  if (arrays.length === 0) throw new Error(`${path} holds no .npy file`);
  const isLong = ({ shape }: NamedArray) => shape[shape.length - 1] >= SHORTEST_STREAM;
  return {
    fields: () => arrays.filter(isFloat).map(foldToFourAxes),
    streams: () => arrays.filter((array) => !isFloat(array) || isLong(array)),
    all: () => arrays,
  };
}
