import type { TypedArray } from "@scicodecs/core";
import { allocate, CodecError, coordinatesOf, copyArray, show } from "@scicodecs/core/internal";
import {
  type Scales,
  type StreamDataType,
  type StreamSet,
  streamCountOf,
  streamLengthOf,
} from "@scicodecs/format/internal";
import { chooseQuantisation, encodeStream, type Quantisation } from "../stream/index.js";
import type { EncodeSettings, StreamArray } from "./encode-options.js";
import { stridedOffset } from "./per-stream.js";
import { inStream } from "./stream-context.js";

type Floats = Float32Array | Float64Array;

/** Consecutive streams of an array. `at` counts from the first of them. */
export interface StreamRun {
  dataType: StreamDataType;
  /** Of the whole array. */
  shape: number[];
  first: number;
  count: number;
  /** For a chunk, which a partial write decodes and encodes again. */
  rewritable?: boolean;
  /** A stream's values, which need only last until the next call. */
  samples(at: number): TypedArray;
  /** The values that set a stream's quantum, if they are not all of its samples. */
  measured?(at: number): TypedArray | undefined;
}

/** Every stream of an array: views where the last axis is contiguous, otherwise copies in turn. */
export function streamsOfArray({ data, dataType, shape, stride }: StreamArray): StreamRun {
  const leading = shape.slice(0, -1);
  const length = streamLengthOf(shape);
  const step = stride[shape.length - 1];
  let row: TypedArray | undefined;
  const samples = (at: number): TypedArray => {
    const start = stridedOffset(at, leading, stride);
    if (step === 1 || length <= 1) return data.subarray(start, start + length);
    row ??= allocate(dataType, length);
    const source = { data: data.subarray(start), shape: [length], stride: [step] };
    copyArray({ data: row, shape: [length], stride: [1] }, source);
    return row;
  };
  return { dataType, shape, first: 0, count: streamCountOf(shape), samples };
}

export function allocateScales(dataType: StreamDataType, count: number): Scales {
  if (dataType !== "float32" && dataType !== "float64") return {};
  return { offsets: allocate(dataType, count), gains: allocate(dataType, count).fill(1) };
}

function refuseNonFinite(values: Floats, index: number, shape: number[]): void {
  const sample = values.findIndex((value) => !Number.isFinite(value));
  if (sample < 0) return;
  const coordinates = coordinatesOf(index * values.length + sample, shape);
  throw new CodecError(
    "unsupported_data",
    `the value at ${show(coordinates)} is ${values[sample]}, which a FlacArray cannot hold; ` +
      "replace it, or use the flac-array Zarr codec or HDF5 filter, which mask such values",
  );
}

function quantisationOf(
  values: Floats,
  { name, values: given }: NonNullable<EncodeSettings["rule"]>,
  run: StreamRun,
  at: number,
): Quantisation {
  const value = typeof given === "number" ? given : given[at];
  const rule =
    name === "quanta" ? { quanta: value, rewritable: run.rewritable } : { precision: value };
  try {
    return inStream(run.first + at, run.shape, () => chooseQuantisation(values, rule));
  } catch (error) {
    refuseNonFinite(values, run.first + at, run.shape);
    throw error;
  }
}

/** A rule with a value for each stream must also count from the run's first. */
export function encodeStreams(run: StreamRun, { level, rule }: EncodeSettings): StreamSet {
  const { dataType, shape, first, count } = run;
  const scales = allocateScales(dataType, count);
  const streams = Array.from({ length: count }, (_, at) => {
    const values = run.samples(at);
    if (values.length === 0) return new Uint8Array();
    const measured = run.measured?.(at) ?? values;
    const quantisation = rule && quantisationOf(measured as Floats, rule, run, at);
    if (quantisation && scales.offsets && scales.gains) {
      scales.offsets[at] = quantisation.offset;
      scales.gains[at] = quantisation.gain;
    }
    return inStream(first + at, shape, () => encodeStream(values, { level, quantisation }));
  });
  return { dataType, shape, streams, ...scales };
}
