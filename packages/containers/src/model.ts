import type { DataType, StridedArray } from "scicodecs";

/** JSON values, with NaN and infinities as numbers, and bigints for integers beyond 2^53. */
export type Attributes = Record<string, unknown>;

/** A box inside an array. */
export interface Region {
  start: number[];
  shape: number[];
}

/** One step of an array's encoding. */
export interface CodecInfo {
  /** Such as `zfp`, whichever of its Zarr names or HDF5 ids the file uses. */
  name: string;
  /** As the file has it: a Zarr codec's name or an HDF5 filter's id. */
  storedAs: string | number;
  parameters: Record<string, unknown>;
}

export interface StoredSize {
  bytes: number;
  /** Scaled up from a few chunks, because the store cannot be listed. */
  estimated: boolean;
}

interface NodeBase {
  /** From the root, which is `/`. */
  path: string;
  attributes: Attributes;
  /** The type of each numeric attribute, where the file tells more than the value does. */
  attributeTypes?: Record<string, DataType>;
  /** What the file says about this node that the model cannot hold, each as a phrase. */
  omitted: string[];
  /** An array has children only if it is a flacarray group that holds other things too. */
  children(): Promise<TreeNode[]>;
}

export interface GroupNode extends NodeBase {
  kind: "group";
  /** Its members are unknown: the store can neither be listed nor has consolidated metadata. */
  unlisted?: boolean;
  /** A Zarr store's root only: the paths in its consolidated metadata that it does not have. */
  vanished?(): Promise<string[]>;
}

export interface ArrayNode extends NodeBase {
  kind: "array";
  shape: number[];
  /** For people: a Zarr name such as `float32`, or `bool`, `string`, `compound`… */
  typeName: string;
  /** The type that `read` returns, `uint8` for booleans. Undefined for what is not a number. */
  dataType: DataType | undefined;
  /** What is decoded at once: inside a shard, its inner chunks. Undefined if nothing is. */
  chunks: number[] | undefined;
  shards?: number[];
  dimensionNames?: (string | null)[];
  /** What unwritten parts read as, where the file states it. See also `missingValues`. */
  fillValue?: number | bigint;
  /** In the order of encoding. Empty for plain values. */
  codecs: CodecInfo[];
  /** Why `read` would fail, such as a codec that we lack. */
  unreadable?: string;
  storedSize(): Promise<StoredSize | undefined>;
  /** A new array in C order. It decodes only the chunks that the region touches. */
  read(region: Region, signal?: AbortSignal): Promise<StridedArray>;
  /** Zarr only: a chunk cut to the array's bounds, or undefined if the store does not have it. */
  readChunk?(coordinates: number[]): Promise<StridedArray | undefined>;
  /** Zarr only: where a chunk, or its shard, is stored, relative to the array. */
  chunkKey?(coordinates: number[]): string;
  /** Zarr only: whether its writer stored every chunk, so that an absent one has been lost. */
  expectsEveryChunk?(): Promise<boolean>;
  /** Strings only: all of them, in C order. */
  readText?(): Promise<string[]>;
}

/** A broken link, a named type, or a node whose metadata is damaged. */
export interface OtherNode extends NodeBase {
  kind: "other";
  description: string;
  damaged: boolean;
}

export type TreeNode = GroupNode | ArrayNode | OtherNode;

export interface Container {
  /** Such as `Zarr v3` or `netCDF-4`. */
  format: string;
  root: TreeNode;
  /** The node at a path, without listing anything. */
  open(path: string): Promise<TreeNode | undefined>;
}
