import type { TypedArray } from "@scicodecs/core";
import {
  checkByteLimit,
  checkInteger,
  contiguousStride,
  coordinatesOf,
  type Fields,
  invalidField,
  sameShape,
} from "@scicodecs/core/internal";
import { streamCountOf, streamLengthOf, tableShapeOf } from "@scicodecs/format/internal";
import { flatten, wrongShape } from "./per-stream.js";
import type { FlacValues } from "./types.js";

export const READ_KEYS: readonly string[] = ["keep", "samples", "out"];

/** The same range of samples from some streams, which become the rows of the result. */
export interface Selection {
  streams: number[];
  start: number;
  length: number;
  /** Takes every so many samples of the range: from its end if negative. */
  step: number;
  shape: number[];
  indices?: number[][];
}

function keptStreams(keep: unknown, shape: number[]): number[] {
  const leading = shape.slice(0, -1);
  const flags = flatten(keep, "keep");
  if (!sameShape(flags.shape, leading) && !sameShape(flags.shape, [streamCountOf(shape)])) {
    throw wrongShape("keep", flags.shape, tableShapeOf(shape));
  }
  return flags.values.flatMap((flag, index) => {
    if (flag === true || flag === 1) return index;
    if (flag === false || flag === 0) return [];
    throw invalidField(`keep[${index}]`, "true, false, 1 or 0", flag);
  });
}

function sampleRange(samples: unknown, streamLength: number): [start: number, stop: number] {
  if (samples === undefined) return [0, streamLength];
  if (!Array.isArray(samples) || samples.length !== 2) {
    throw invalidField("samples", "[start, stop]", samples);
  }
  const start = checkInteger(samples[0], "samples[0]", 0, streamLength);
  return [start, checkInteger(samples[1], "samples[1]", start, streamLength)];
}

export function checkSelection({ keep, samples }: Fields, shape: number[]): Selection {
  const [start, stop] = sampleRange(samples, streamLengthOf(shape));
  const length = stop - start;
  if (keep === undefined) {
    const count = streamCountOf(shape);
    checkByteLimit(count * Float64Array.BYTES_PER_ELEMENT);
    const streams = new Array<number>(count);
    for (let index = 0; index < count; index++) streams[index] = index;
    return { streams, start, length, step: 1, shape: [...shape.slice(0, -1), length] };
  }
  const streams = keptStreams(keep, shape);
  const indices = streams.map((index) => coordinatesOf(index, tableShapeOf(shape)));
  return { streams, start, length, step: 1, shape: [streams.length, length], indices };
}

export function selectedValues({ shape, indices }: Selection, data: TypedArray): FlacValues {
  const values = { data, shape, stride: contiguousStride(shape) } as FlacValues;
  return indices ? { ...values, indices } : values;
}
