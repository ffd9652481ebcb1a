import { dataTypeOf, type TypedArray } from "./data-types.js";
import { allocate } from "./limits.js";
import { contiguousStride, countValues, isContiguous, type StridedArray } from "./nd-array.js";

export type Words = Uint8Array | Uint16Array | Int32Array;

// Below this many words a loop beats making a view for `set`.
const SHORT_RUN = 32;

/** A box inside an array, sharing its memory. */
export function subArray(
  { data, stride }: StridedArray,
  start: readonly number[],
  shape: readonly number[],
): StridedArray {
  const offset = start.reduce((sum, index, axis) => sum + index * stride[axis], 0);
  return { data: data.subarray(offset), shape: [...shape], stride };
}

/** The same memory with its axes in another order. */
export function permuteAxes(array: StridedArray, order: readonly number[]): StridedArray {
  return {
    data: array.data,
    shape: order.map((axis) => array.shape[axis]),
    stride: order.map((axis) => array.stride[axis]),
  };
}

/** Integer words, because copying floats as numbers may change the payload of a NaN. */
export function wordsOf({ buffer, byteOffset, byteLength, BYTES_PER_ELEMENT }: TypedArray): Words {
  if (BYTES_PER_ELEMENT === 1) return new Uint8Array(buffer, byteOffset, byteLength);
  if (BYTES_PER_ELEMENT === 2) return new Uint16Array(buffer, byteOffset, byteLength / 2);
  return new Int32Array(buffer, byteOffset, byteLength / 4);
}

/** Copies bit for bit between arrays of one shape and type, whatever their strides. */
export function copyArray(target: StridedArray, source: StridedArray): void {
  if (countValues(source.shape) === 0) return;
  const to = wordsOf(target.data);
  const from = wordsOf(source.data);
  const wordsPerValue = source.data.BYTES_PER_ELEMENT === 8 ? 2 : 1;
  const axes = source.shape
    .map((extent, axis) => ({
      extent,
      toStep: target.stride[axis] * wordsPerValue,
      fromStep: source.stride[axis] * wordsPerValue,
    }))
    .filter(({ extent }) => extent > 1);

  // Trailing axes that are contiguous on both sides merge into one run.
  let run = wordsPerValue;
  for (let last = axes.at(-1); last?.toStep === run && last.fromStep === run; last = axes.at(-1)) {
    run *= last.extent;
    axes.pop();
  }
  if (axes.length === 0) axes.push({ extent: 1, toStep: 0, fromStep: 0 });

  const copyAxis = (depth: number, toAt: number, fromAt: number): void => {
    const { extent, toStep, fromStep } = axes[depth];
    const innermost = depth === axes.length - 1;
    if (innermost && run === 1) {
      for (let i = 0; i < extent; i++) to[toAt + i * toStep] = from[fromAt + i * fromStep];
      return;
    }
    for (let i = 0; i < extent; i++, toAt += toStep, fromAt += fromStep) {
      if (!innermost) copyAxis(depth + 1, toAt, fromAt);
      else if (run >= SHORT_RUN) to.set(from.subarray(fromAt, fromAt + run), toAt);
      else for (let word = 0; word < run; word++) to[toAt + word] = from[fromAt + word];
    }
  };
  copyAxis(0, 0, 0);
}

/** A new C-order copy of an array's values. */
export function copyValues(array: StridedArray): TypedArray {
  const { shape } = array;
  const data = allocate(dataTypeOf(array.data), countValues(shape));
  copyArray({ data, shape, stride: contiguousStride(shape) }, array);
  return data;
}

/** An array's values in C order: its own memory if they already are, so do not write to them. */
export function contiguousValues(array: StridedArray): TypedArray {
  return isContiguous(array) ? array.data.subarray(0, countValues(array.shape)) : copyValues(array);
}
