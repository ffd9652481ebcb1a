import { type DataType, dataTypeOf, type TypedArray } from "./data-types.js";
import { CodecError, show } from "./errors.js";
import { allocate } from "./limits.js";
import { checkCounts, invalidField } from "./options.js";

/** An n-dimensional array, in the form of zarrita's chunks. */
export interface NdArray<D extends DataType = DataType> {
  /** The values, in C order unless `stride` says otherwise. */
  data: TypedArray<D>;
  /** The extent of each axis. */
  shape: number[];
  /** The step along each axis, in values. Without it the array is in C order. */
  stride?: number[];
}

/** An array whose strides are spelled out, as every decoder returns it. */
export interface StridedArray<D extends DataType = DataType> extends NdArray<D> {
  stride: number[];
}

/** An array that `checkArray` has passed: every index falls inside `data`. */
export interface CheckedArray extends StridedArray {
  dataType: DataType;
}

export function countValues(shape: readonly number[]): number {
  return shape.reduce((count, extent) => count * extent, 1);
}

export function sameShape(a: readonly number[], b: readonly number[]): boolean {
  return a.length === b.length && a.every((extent, axis) => extent === b[axis]);
}

/** The strides of C order. */
export function contiguousStride(shape: readonly number[]): number[] {
  const stride = new Array<number>(shape.length);
  for (let axis = shape.length - 1, step = 1; axis >= 0; step *= shape[axis--]) stride[axis] = step;
  return stride;
}

export function isContiguous({ shape, stride }: StridedArray): boolean {
  return contiguousStride(shape).every((step, axis) => shape[axis] <= 1 || step === stride[axis]);
}

/** The coordinates of the value at a C-order position, for error messages. */
export function coordinatesOf(position: number, shape: readonly number[]): number[] {
  return contiguousStride(shape).map((step, axis) => Math.floor(position / step) % shape[axis]);
}

export function checkArray(array: unknown): CheckedArray {
  if (typeof array !== "object" || array === null || !("data" in array)) {
    throw invalidField("the array", "an object { data, shape }", array);
  }
  const given = array as NdArray;
  const { data } = given;
  const dataType = dataTypeOf(data);
  const shape = checkCounts(given.shape, "shape");
  const count = countValues(shape);
  if (given.stride === undefined) {
    if (count === data.length) return { data, dataType, shape, stride: contiguousStride(shape) };
    throw new CodecError(
      "invalid_config",
      `shape ${show(shape)} has ${count} values, but data has ${data.length}`,
    );
  }
  const stride = checkCounts(given.stride, "stride");
  if (stride.length !== shape.length) {
    throw invalidField("stride", `one step for each axis of shape ${show(shape)}`, stride);
  }
  const last = shape.reduce((sum, extent, axis) => sum + (extent - 1) * stride[axis], 0);
  if (count > 0 && last >= data.length) {
    throw new CodecError(
      "invalid_config",
      `shape ${show(shape)} with stride ${show(stride)} needs ${last + 1} values, ` +
        `but data has ${data.length}`,
    );
  }
  return { data, dataType, shape, stride };
}

/** The caller's `out` option, once checked, or a new array when there is none. */
export function outputArray<D extends DataType>(
  out: unknown,
  dataType: D,
  length: number,
): TypedArray<D> {
  if (out === undefined) return allocate(dataType, length);
  if (!ArrayBuffer.isView(out)) throw invalidField("out", `a typed array of ${dataType}`, out);
  const outType = dataTypeOf(out, "out");
  const values = out as TypedArray<D>;
  if (outType === dataType && values.length === length) return values;
  throw new CodecError(
    "invalid_config",
    `out must hold ${length} ${dataType} values, not ${values.length} ${outType} values`,
  );
}
