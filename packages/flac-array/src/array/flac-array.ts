import type { NdArray, ParallelOptions, StridedArray, TypedArray } from "@scicodecs/core";
import {
  CodecError,
  checkBytes,
  checkInteger,
  checkOptions,
  invalidField,
  PARALLEL_KEYS,
} from "@scicodecs/core/internal";
import type { StreamDataType, StreamTable } from "@scicodecs/format";
import {
  decodeFrame,
  encodeFrame,
  type StreamSet,
  streamTableOf,
  totalBytes,
} from "@scicodecs/format/internal";
import { SETTING_KEYS } from "../settings.js";
import { decodeSelection } from "./decode-streams.js";
import { checkEncodeSettings, checkStreamArray } from "./encode-options.js";
import { encodeStreams, streamsOfArray } from "./encode-streams.js";
import { holdSameValues } from "./equality.js";
import { checkIndices, type Indexed, indexedValues } from "./indexing.js";
import { decodeInWorkers, encodeInWorkers } from "./parallel.js";
import { checkSelection, READ_KEYS, selectedValues } from "./selection.js";
import type { AxisIndex, DataTypeOf, FlacOptions, FlacReadOptions, FlacValues } from "./types.js";

// Not a private field, because the group writers need the streams too.
const contents = /* @__PURE__ */ new WeakMap<object, StreamSet>();

/**
 * An array that stays compressed in memory, and never changes. Each run along its last axis is one
 * FLAC stream, so a part of it decodes without the rest.
 */
export class FlacArray<D extends StreamDataType = StreamDataType> {
  /** The type of the decoded values. */
  readonly dataType: D;
  /** The bytes of all the streams. */
  readonly byteLength: number;

  private constructor(set: StreamSet) {
    if (!Array.isArray(set?.streams)) {
      throw new CodecError("invalid_config", "make a FlacArray with FlacArray.from, not with new");
    }
    contents.set(this, set);
    this.dataType = set.dataType as D;
    this.byteLength = totalBytes(set.streams);
  }

  /** Compresses integers losslessly, and finite floats to `quanta` or `precision`. */
  static from<Data extends TypedArray>(
    array: NdArray & { data: Data },
    options?: FlacOptions,
  ): FlacArray<DataTypeOf<Data>> {
    const checked = checkStreamArray(array);
    const fields = checkOptions(options, "the options of FlacArray.from", SETTING_KEYS);
    const settings = checkEncodeSettings(fields, checked);
    return new FlacArray(encodeStreams(streamsOfArray(checked), settings));
  }

  /** `from`, with the streams shared among workers. Leave `array` unchanged until it settles. */
  static async fromAsync<Data extends TypedArray>(
    array: NdArray & { data: Data },
    options?: FlacOptions & ParallelOptions,
  ): Promise<FlacArray<DataTypeOf<Data>>> {
    const checked = checkStreamArray(array);
    const keys = [...SETTING_KEYS, ...PARALLEL_KEYS];
    const fields = checkOptions(options, "the options of FlacArray.fromAsync", keys);
    const settings = checkEncodeSettings(fields, checked);
    return new FlacArray(await encodeInWorkers(checked, settings, fields));
  }

  /** Loads a copy of what `toBytes` gave. */
  static fromBytes(bytes: Uint8Array | ArrayBuffer): FlacArray {
    const { mask, ...set } = decodeFrame(checkBytes(bytes).slice());
    if (!mask) return new FlacArray(set);
    throw new CodecError(
      "unsupported_data",
      "this frame masks missing values, which a FlacArray cannot hold; " +
        "read it through the flac-array Zarr codec or HDF5 filter",
    );
  }

  /** The shape that was compressed. The last axis is the samples of a stream. */
  get shape(): number[] {
    return [...streamSetOf(this).shape];
  }

  /** A copy of each stream's byte extent, offset and gain. */
  get streamTable(): StreamTable {
    return structuredClone(streamTableOf(streamSetOf(this)));
  }

  /** A copy of one stream, which is a whole FLAC file. Streams are counted in C order. */
  streamBytes(index: number): Uint8Array {
    const { streams } = streamSetOf(this);
    return streams[checkInteger(index, "the stream's index", 0, streams.length - 1)].slice();
  }

  /**
   * Decodes the array, or some of its streams and samples. The result has this array's axes, so a
   * single stream comes back as it went in, `[n]` or `[1, n]`; with `keep` it is `[kept, n]`.
   */
  toArray(options?: FlacReadOptions<D>): FlacValues<D> {
    const set = streamSetOf(this);
    const fields = checkOptions(options, "the options of toArray", READ_KEYS);
    const selection = checkSelection(fields, set.shape);
    return selectedValues(selection, decodeSelection(set, selection, fields.out)) as FlacValues<D>;
  }

  /** `toArray`, with the streams shared among workers. */
  async toArrayAsync(options?: FlacReadOptions<D> & ParallelOptions): Promise<FlacValues<D>> {
    const set = streamSetOf(this);
    const keys = [...READ_KEYS, ...PARALLEL_KEYS];
    const fields = checkOptions(options, "the options of toArrayAsync", keys);
    const selection = checkSelection(fields, set.shape);
    const data = await decodeInWorkers(set, selection, fields);
    return selectedValues(selection, data) as FlacValues<D>;
  }

  /**
   * Indexes as NumPy does. An integer drops its axis, so one stream has shape `[n]`, and an integer
   * for every axis gives the value itself. Axes that are left out are taken whole.
   */
  get(selection: readonly number[]): StridedArray<D> | TypedArray<D>[number];
  /** Indexes as NumPy does. With a slice or `null` on any axis, the result is an array. */
  get(selection?: readonly AxisIndex[] | null): StridedArray<D>;
  get(indices?: readonly AxisIndex[] | null): Indexed {
    const set = streamSetOf(this);
    const selection = checkIndices(indices, set.shape);
    return indexedValues(selection, decodeSelection(set, selection));
  }

  /** Whether both have the same shape, data type and decoded values, whatever compressed them. */
  equals(other: FlacArray): boolean {
    return contents.has(other) && holdSameValues(streamSetOf(this), streamSetOf(other));
  }

  /** The array as one chunk frame, with its checksums. */
  toBytes(): Uint8Array {
    return encodeFrame(streamSetOf(this));
  }
}

export function streamSetOf(flac: unknown): StreamSet {
  const set = contents.get(flac as object);
  if (set) return set;
  throw invalidField("the array", "a FlacArray, which FlacArray.from makes", flac);
}

export function flacArrayOf(set: StreamSet): FlacArray {
  return Reflect.construct(FlacArray, [set]);
}
