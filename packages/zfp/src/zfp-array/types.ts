import type { DataType, TypedArray } from "@scicodecs/core";
import type { ZfpCompressOptions } from "../compress.js";
import type { ZfpDecompressOptions } from "../decompress.js";
import type { ZfpModeOptions } from "../mode.js";

/** Options of `ZfpArray.from`. Only a fixed rate gives an array that can be changed. */
export interface ZfpArrayOptions extends ZfpModeOptions {
  /** The most memory for decoded blocks. By default it follows the shape, from 1 to 64 MiB. */
  cacheBytes?: number;
}

/** Options of `ZfpArray.create`. It needs `rate`, or `expert` with `minbits` equal to `maxbits`. */
export interface ZfpArrayCreateOptions<D extends DataType = DataType>
  extends Pick<ZfpArrayOptions, "rate" | "expert" | "cacheBytes"> {
  /** In C order, with one to four axes. */
  shape: readonly number[];
  /** The type of the values. */
  dataType: D;
  /** The value that the array starts with. The default is 0. */
  fillValue?: number | bigint;
}

/** Options of `ZfpArray.fromBytes`. A stream without a header needs `shape`, `dataType` and its mode. */
export interface ZfpArrayLoadOptions<D extends DataType = DataType>
  extends ZfpArrayOptions,
    Pick<ZfpDecompressOptions<D>, "dataType" | "shape" | "mode" | "header"> {
  /** With `false` the bytes are read in place, and only copied at the array's first change. */
  copy?: boolean;
}

/** Options of `toBytes`. */
export type ZfpArraySaveOptions = Pick<ZfpCompressOptions, "header" | "wordBits">;

/** Options of `getRegion` and `toArray`. */
export interface ZfpArrayReadOptions<D extends DataType = DataType> {
  /** The array to fill, of exactly the right length. */
  out?: TypedArray<D>;
}

/** The work that a `ZfpArray` has done, and what it holds besides its stream. */
export interface ZfpArrayStats {
  /** How many times a block has been decoded. */
  blocksDecoded: number;
  /** How many times a block has been encoded. */
  blocksEncoded: number;
  /** Blocks whose changes are not coded yet. */
  pendingBlocks: number;
  /** The memory that decoded blocks take now. */
  cacheBytes: number;
}
