import { CodecError, type DataType, show } from "@scicodecs/core/internal";

/** The types that a zfp stream can hold, in the order of their codes in the header. */
export const STREAM_TYPES = ["int32", "int64", "float32", "float64"] as const;

/** A type that a zfp stream can hold. Other types are promoted to one of these. */
export type ZfpDataType = (typeof STREAM_TYPES)[number];

export function streamTypeOf(dataType: DataType): ZfpDataType {
  if (dataType === "float32" || dataType === "float16") return "float32";
  if (dataType === "float64") return "float64";
  return dataType === "int64" || dataType === "uint64" ? "int64" : "int32";
}

/** The width of the type that a stream holds, which is also the number of its bit planes. */
export function streamBitsOf(dataType: DataType): 32 | 64 {
  return dataType === "float64" || dataType === "int64" || dataType === "uint64" ? 64 : 32;
}

/** The number of values in a block. */
export function blockSizeOf(rank: number): number {
  return 1 << (2 * rank);
}

/** The rank that zfp codes a shape at: a 0-d array is one value in 1-D. */
export function rankOf(shape: readonly number[]): number {
  if (shape.length <= 4) return Math.max(shape.length, 1);
  throw new CodecError(
    "unsupported_data",
    `zfp takes at most 4 axes, but shape ${show(shape)} has ${shape.length}; ` +
      "merge or drop axes first (in Zarr, with the reshape codec)",
  );
}

/** Blocks have 4 values along each axis, and follow each other in C order. */
export function countBlocks(shape: readonly number[]): number {
  let count = 1;
  for (const extent of shape) count *= Math.ceil(extent / 4);
  return count;
}
