import { dataTypeOf, type TypedArray } from "../data-types.js";
import { allocate } from "../limits.js";
import { contiguousStride, type StridedArray, sameShape } from "../nd-array.js";
import { invalidField } from "../options.js";
import { copyArray, permuteAxes } from "../strided.js";
import type { ChunkMetadata, CodecMetadata } from "./zarrita.js";

/** The codecs that come before the one called `name`. */
export function codecsBefore(name: string, { codecs }: ChunkMetadata): CodecMetadata[] {
  const position = codecs.findIndex((codec) => codec.name === name);
  return position < 0 ? codecs : codecs.slice(0, position);
}

function permutationOf(order: unknown, axes: number[]): number[] {
  if (order === undefined || order === "C") return axes;
  if (order === "F") return axes.toReversed();
  if (Array.isArray(order) && order.length === axes.length) {
    if (axes.every((axis) => order.includes(axis))) return order;
  }
  throw invalidField("transpose order", `a permutation of ${axes.length} axes`, order);
}

/**
 * The specification encodes a transposed chunk with its shape permuted. zarrita's `transpose`
 * keeps the shape and changes only the strides, so the codec after it must do the permuting.
 */
export class AxisOrder {
  readonly encodedShape: number[];
  readonly #shape: number[];
  readonly #encoded: number[];
  /** zarrita lays a decoded chunk out by the first `transpose` alone, however many there are. */
  readonly #inMemory: number[];

  constructor(name: string, metadata: ChunkMetadata) {
    const axes = metadata.shape.map((_, axis) => axis);
    const orders = codecsBefore(name, metadata)
      .filter((codec) => codec.name === "transpose")
      .map((codec) => permutationOf(codec.configuration?.order, axes));
    this.#shape = metadata.shape;
    this.#encoded = orders.reduce((sofar, order) => order.map((axis) => sofar[axis]), axes);
    this.#inMemory = orders[0] ?? axes;
    this.encodedShape = this.#encoded.map((axis) => this.#shape[axis]);
  }

  toEncoded(chunk: StridedArray): StridedArray {
    return permuteAxes(chunk, this.#encoded);
  }

  /** zarrita's chunk, from values in the C order of the encoded shape. */
  fromEncoded(data: TypedArray): StridedArray {
    const decoded = this.#laidOut(data, this.#encoded);
    if (sameShape(this.#encoded, this.#inMemory)) return decoded;
    const chunk = this.#laidOut(allocate(dataTypeOf(data), data.length), this.#inMemory);
    copyArray(chunk, decoded);
    return chunk;
  }

  #laidOut(data: TypedArray, order: number[]): StridedArray {
    const steps = contiguousStride(order.map((axis) => this.#shape[axis]));
    const stride = this.#shape.map((_, axis) => steps[order.indexOf(axis)]);
    return { data, shape: [...this.#shape], stride };
  }
}
