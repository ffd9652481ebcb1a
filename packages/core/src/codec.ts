import type { DataType, TypedArray } from "./data-types.js";
import type { Hdf5FilterEntry } from "./hdf5-filter.js";
import type { CheckedArray } from "./nd-array.js";
import type { Fields } from "./options.js";

/** What a container says about the chunks of one array. */
export interface ChunkSpec {
  dataType: DataType;
  /** The shape that is encoded: after any `transpose` or `reshape`. */
  shape: number[];
  /** Already rounded to the data type, so it compares equal to a stored value. */
  fillValue: number | bigint | null;
  /** A Zarr v2 array with a `>` data type. Arrays in memory are little-endian all the same. */
  bigEndian: boolean;
  /** A Zarr v2 array with `order: "F"`. `shape` is then the reverse of the chunk's. */
  fortranOrder: boolean;
}

/** What a container says about the bytes that reach a bytes codec. */
export interface BytesSpec extends Omit<ChunkSpec, "dataType" | "fillValue"> {
  /** Undefined for whatever is not a plain number. */
  dataType: DataType | undefined;
  /** Whether the bytes are the values themselves, and not another bytes codec's output. */
  first: boolean;
  /** How many bytes `encode` receives and `decode` must return. Undefined behind a compressor. */
  byteLength: number | undefined;
}

interface Loadable {
  /** Awaited before the first call, for a codec whose library starts asynchronously. */
  ready?(): Promise<void>;
}

/**
 * A codec is a pair of synchronous functions with no state, so any thread can run them.
 * `encode` refuses unknown configuration keys, while `decode` ignores them.
 */
export interface ArrayCodec extends Loadable {
  kind: "array_to_bytes";
  encode(array: CheckedArray, configuration: Fields, chunk: ChunkSpec): Uint8Array;
  /** Awaited before `decode`, for a format that may come inside a general compressor. */
  unwrap?(bytes: Uint8Array): Promise<Uint8Array>;
  /** Returns a new array of the chunk's values, in C order. */
  decode(bytes: Uint8Array, configuration: Fields, chunk: ChunkSpec): TypedArray;
}

/** A codec from bytes to bytes, under the same rules as `ArrayCodec`. */
export interface BytesCodec extends Loadable {
  kind: "bytes_to_bytes";
  encode(bytes: Uint8Array, configuration: Fields, spec: BytesSpec): Uint8Array;
  decode(bytes: Uint8Array, configuration: Fields, spec: BytesSpec): Uint8Array;
  /** For a codec of fixed overhead, which a shard's index may then use. */
  encodedSize?(decodedSize: number): number;
}

export type Codec = ArrayCodec | BytesCodec;

/** A package's Zarr codecs, known by name without loading their code. */
export interface ZarrCodecs<Name extends string = string> {
  /** As zarrita looks them up: the v2 id `x` is `numcodecs.x`. */
  names: readonly Name[];
  load(): Promise<Record<Name, Codec>>;
  /** A script that serves `codecJobs` for these codecs. Without one they run in the caller's thread. */
  worker?(): URL;
}

/** All that the root package knows of a codec package: the export of its `manifest.ts`. */
export interface CodecManifest {
  zarr?: ZarrCodecs;
  hdf5?: readonly Hdf5FilterEntry[];
}
