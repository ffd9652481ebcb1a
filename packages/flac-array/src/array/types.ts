import type { NdArray, StridedArray, TypedArray } from "@scicodecs/core";
import type { StreamDataType } from "@scicodecs/format";

/** Arrays within arrays, to any depth. */
export type Nested<Value> = ArrayLike<Value> | readonly Nested<Value>[];

/** One number for all streams, or one for each in exactly the leading shape: all axes but the last. */
export type PerStream = number | Nested<number> | NdArray;

/** How `FlacArray.from` compresses. Floats need exactly one of `quanta` and `precision`. */
export interface FlacOptions {
  /** The step between float values. The error is at most half of it, plus the type's own rounding. */
  quanta?: PerStream;
  /** Sets each stream's step to its standard deviation / 10^`precision`. */
  precision?: PerStream;
  /** FLAC's effort, from 0 to 8. The default is 5. */
  level?: number;
}

/** A flag (a boolean, or 0 or 1) for each stream: in the leading shape, or flat in C order. */
export type KeepMask =
  | Nested<boolean | number>
  | { data: Iterable<boolean | number>; shape: number[]; stride?: number[] };

/** Which part of a compressed array to decode, and where to. */
export interface FlacReadOptions<D extends StreamDataType = StreamDataType> {
  /** The streams to decode. The result then has two axes, `[kept, samples]`, even for one stream. */
  keep?: KeepMask;
  /** The samples of each stream to decode: from `start` up to, but without, `stop`. */
  samples?: readonly [start: number, stop: number] | readonly number[];
  /** Receives the values. It must have the array's type and exactly the result's length. */
  out?: TypedArray<D>;
}

/**
 * Decoded values, in C order. Without `keep` they have the compressed array's own axes: a single
 * stream of shape `[n]` comes back as `[n]`, and one of shape `[1, n]` as `[1, n]`.
 */
export interface FlacValues<D extends StreamDataType = StreamDataType> extends StridedArray<D> {
  /** Only with `keep`: for each row, its stream's coordinates in the leading shape. */
  indices?: number[][];
}

/** A slice by Python's rules, such as `zarr.slice` makes. */
export interface AxisSlice {
  /** The first index. A negative one counts from the end. */
  start?: number | null;
  /** The index to stop before. A negative one counts from the end. */
  stop?: number | null;
  /** The distance from one index to the next. The default is 1. */
  step?: number | null;
}

/** What to take along one axis: an index, which drops the axis, a slice, or with `null` all of it. */
export type AxisIndex = number | AxisSlice | null;

/** The data type that a typed array holds. */
export type DataTypeOf<Data> = {
  [D in StreamDataType]: Data extends TypedArray<D> ? D : never;
}[StreamDataType];
