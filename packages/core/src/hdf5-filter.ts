import type { DataType } from "./data-types.js";
import { invalidField } from "./options.js";

/** What a dataset says about its chunks. Every chunk is whole: HDF5 pads those at the edges. */
export interface Hdf5Chunk {
  /** The chunk's extents, slowest axis first. */
  shape: number[];
  /** Undefined for strings, compounds and whatever else is not a plain number. */
  dataType: DataType | undefined;
  /** The bytes in one element. */
  elementSize: number;
  /** The byte order of the elements, as the filter receives them and must return them. */
  bigEndian: boolean;
  /** Whether the filter is the first of its pipeline, and so sees the elements themselves. */
  first: boolean;
  /**
   * How many bytes `encode` receives and `decode` must return. Undefined where that is not known:
   * behind another compressor, or for elements of variable length.
   */
  byteLength: number | undefined;
}

/**
 * A synchronous codec as an HDF5 filter. `cdValues` are the filter's parameters, unsigned 32-bit
 * integers. `bytes` and `out` are views of h5wasm's memory, which must not be kept after the call.
 */
export interface Hdf5Filter {
  /** The registered id, from 256 to 65535. Ids from 32768 are for private use. */
  id: number;
  /** Stored in the file and shown in errors. */
  name: string;
  /**
   * Called once as a dataset is created, with the caller's `compression_opts`. Returns the values
   * to store in their place, or throws to refuse the dataset.
   */
  setLocal?(cdValues: readonly number[], chunk: Hdf5Chunk): readonly number[];
  /** A filter without it can only read. */
  encode?(bytes: Uint8Array, cdValues: readonly number[], chunk: Hdf5Chunk): ArrayBufferView;
  /**
   * `out`, if given, is `chunk.byteLength` zero bytes, aligned to 8. Filling and returning it saves
   * a copy. It is absent where that length is not known, or is out of all proportion to `bytes`.
   */
  decode(
    bytes: Uint8Array,
    cdValues: readonly number[],
    chunk: Hdf5Chunk,
    out?: Uint8Array,
  ): ArrayBufferView;
}

/** A filter, known by id and name without loading its code. */
export interface Hdf5FilterEntry {
  id: number;
  /** In lower case: what `installFilters` takes in its `filters` option. */
  name: string;
  /** Also awaits a library that starts asynchronously. */
  load(): Promise<Hdf5Filter>;
}

/** The arguments of h5wasm's `create_dataset` that choose a filter. Spread them into the others. */
export interface Hdf5FilterArguments {
  /** The filter's id. */
  compression: number;
  /** The filter's `cd_values`. */
  compression_opts: number[];
}

/** Always gives `compression_opts`, without which h5wasm takes the id for a gzip level. */
export function filterArguments(id: number, cdValues: readonly number[] = []): Hdf5FilterArguments {
  return { compression: id, compression_opts: cdValues.map((value) => value >>> 0) };
}

/** An h5wasm `Dataset`, as far as its filters go. */
export interface Hdf5FilterHolder {
  readonly filters: readonly { id: number; cd_values: readonly number[] }[];
}

/** The parameters that a dataset stores for a filter, if it has that filter. */
export function storedCdValues(
  dataset: Hdf5FilterHolder,
  id: number,
): readonly number[] | undefined {
  const filters = dataset?.filters;
  if (!Array.isArray(filters)) throw invalidField("dataset", "an h5wasm Dataset", dataset);
  return filters.find((filter) => filter.id === id)?.cd_values;
}

/** A double as two `cd_values`. */
export function doubleToWords(value: number): [low: number, high: number] {
  const [low, high] = new Uint32Array(Float64Array.of(value).buffer);
  return [low, high];
}

export function wordsToDouble(low: number, high: number): number {
  return new Float64Array(Uint32Array.of(low, high).buffer)[0];
}
