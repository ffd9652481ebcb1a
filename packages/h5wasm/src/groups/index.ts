import type { StridedArray } from "@scicodecs/core";
import type {
  AxisIndex,
  FlacArray,
  FlacGroupInfo,
  FlacReadOptions,
  FlacValues,
  FlacWriteOptions,
  KeepMask,
  StreamTable,
} from "@scicodecs/flac-array";
import {
  GroupReader,
  isAsyncIterable,
  runAsync,
  runSync,
  writeGroup,
} from "@scicodecs/flac-array/internal";
import type { Group } from "h5wasm";
import { checkGroup } from "./datasets.js";
import { Hdf5Sink } from "./sink.js";
import { Hdf5Source } from "./source.js";

export type { FlacGroupInfo, FlacWriteOptions } from "@scicodecs/flac-array";
export { isFlacArrayGroup } from "@scicodecs/flac-array/internal";

/** A flacarray in an HDF5 file, which must stay open. Each call reads only the streams that it needs. */
export interface Hdf5FlacArray extends FlacGroupInfo {
  /** Decodes the array, or some of its streams and samples, as `FlacArray.toArray` does. */
  read(options?: FlacReadOptions): FlacValues;
  /** Indexes as `FlacArray.get` does: an integer for every axis gives the value itself. */
  get(selection: readonly number[]): StridedArray | number | bigint;
  /** Indexes as `FlacArray.get` does. With a slice or `null` on any axis, the result is an array. */
  get(selection?: readonly AxisIndex[] | null): StridedArray;
  /** Brings the streams into memory, still compressed. With `keep`, the shape is `[kept, n]`. */
  load(options?: { keep?: KeepMask }): FlacArray;
  /** Each stream's byte extent, offset and gain. Its quantum is 1 / gain. */
  streamTable(): StreamTable;
}

/** Opens a group that Python's flacarray or `writeFlacArray` wrote. It reads only metadata. */
export function openFlacArray(group: Group): Hdf5FlacArray {
  const reader = runSync(GroupReader.open(new Hdf5Source(checkGroup(group))));
  const get = (indices: unknown) => runSync(reader.get(indices));
  return {
    ...reader.info,
    read: (options) => runSync(reader.read(options)),
    get: get as Hdf5FlacArray["get"],
    load: (options) => runSync(reader.load(options)),
    streamTable: () => runSync(reader.streamTable()),
  };
}

/**
 * Writes a FlacArray, or batches of streams one after another, to a group in the layout of Python's
 * flacarray. The group's other attributes and children stay as they are.
 */
export function writeFlacArray(
  group: Group,
  flac: FlacArray | Iterable<FlacArray>,
  options?: FlacWriteOptions,
): void;
/** Writes batches that arrive asynchronously. Keep the file open until the promise settles. */
export function writeFlacArray(
  group: Group,
  batches: AsyncIterable<FlacArray>,
  options?: FlacWriteOptions,
): Promise<void>;
export function writeFlacArray(group: Group, flac: unknown, options?: FlacWriteOptions): unknown {
  const steps = writeGroup(new Hdf5Sink(checkGroup(group)), flac, options);
  return isAsyncIterable(flac) ? runAsync(steps) : runSync(steps);
}
