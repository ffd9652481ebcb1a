import { dataTypeOf, summarize } from "@scicodecs/samples";
import type { NdArray, TypedArray } from "scicodecs";

export interface NamedArray extends NdArray {
  name: string;
}

export function isFloat(array: NdArray): boolean {
  return dataTypeOf(array.data).startsWith("float");
}

export function isComplete({ data }: NdArray): boolean {
  return summarize(data).missing === 0;
}

export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** Values of the same type as `like`, over a copy of the bytes if they are not aligned. */
export function valuesLike(like: TypedArray, bytes: Uint8Array): TypedArray {
  const width = like.BYTES_PER_ELEMENT;
  const { buffer, byteOffset } = bytes.byteOffset % width === 0 ? bytes : new Uint8Array(bytes);
  return Reflect.construct(like.constructor, [buffer, byteOffset, bytes.length / width]);
}

/** An array repeated along its first axis: a quick way to a large one of the same character. */
export function repeated({ data, shape: [first, ...rest] }: NdArray, times: number): NdArray {
  const bytes = new Uint8Array(data.byteLength * times);
  for (let copy = 0; copy < times; copy++) bytes.set(bytesOf(data), copy * data.byteLength);
  return { data: valuesLike(data, bytes), shape: [first * times, ...rest] };
}

/** Chunks with these extents along the last axes, cut to fit the array. */
export function chunksWithin({ shape }: NdArray, extents: number[]): number[] {
  return shape.map((extent, axis) => Math.min(extent, extents.at(axis - shape.length) ?? 1));
}
