import { CodecError, type DataType, type StridedArray } from "scicodecs";
import type { Region } from "./model.js";
import { countValues, inCOrder, newArray } from "./values.js";

export function wholeRegion(shape: number[]): Region {
  return { start: shape.map(() => 0), shape };
}

export function checkRegion({ start, shape }: Region, bounds: number[]): void {
  const fits = (bound: number, axis: number): boolean =>
    [start[axis], shape[axis]].every((n) => Number.isInteger(n) && n >= 0) &&
    start[axis] + shape[axis] <= bound;
  if (start.length === bounds.length && shape.length === bounds.length && bounds.every(fits))
    return;
  throw new CodecError(
    "invalid_config",
    `a region of shape [${shape}] at [${start}] is not inside an array of shape [${bounds}]`,
  );
}

/** In NumPy's notation, such as `[0:64, 128:192]`. */
export function showRegion({ start, shape }: Region): string {
  return `[${start.map((first, axis) => `${first}:${first + shape[axis]}`).join(", ")}]`;
}

/** The coordinates of the `index`th element of a shape, in C order. */
export function unravel(index: number, shape: readonly number[]): number[] {
  return shape.map(
    (extent, axis) => Math.floor(index / countValues(shape.slice(axis + 1))) % extent,
  );
}

export function gridOf(shape: readonly number[], cell: readonly number[]): number[] {
  return shape.map((extent, axis) => Math.ceil(extent / cell[axis]));
}

/** A cell of a regular grid, cut to a region. */
export function cellWithin(within: Region, cell: number[], coordinates: number[]): Region {
  const start = coordinates.map((n, axis) => Math.max(n * cell[axis], within.start[axis]));
  const end = (n: number, axis: number): number =>
    Math.min((n + 1) * cell[axis], within.start[axis] + within.shape[axis]);
  return { start, shape: coordinates.map((n, axis) => end(n, axis) - start[axis]) };
}

/** The cells of a regular grid that a region touches, in C order, each cut to the region. */
export function* cellsOf(
  region: Region,
  cell: number[],
): Generator<Region & { coordinates: number[] }> {
  if (countValues(region.shape) === 0) return;
  const first = region.start.map((index, axis) => Math.floor(index / cell[axis]));
  const ends = region.start.map((index, axis) => index + region.shape[axis]);
  const grid = gridOf(ends, cell).map((end, axis) => end - first[axis]);
  for (let index = 0, count = countValues(grid); index < count; index++) {
    const coordinates = unravel(index, grid).map((n, axis) => n + first[axis]);
    yield { ...cellWithin(region, cell, coordinates), coordinates };
  }
}

/** A view of `region`, from an array whose first value is at `origin`. */
export function viewOf(array: StridedArray, origin: number[], region: Region): StridedArray {
  const { data, stride } = array;
  const offset = stride.reduce((sum, step, i) => sum + step * (region.start[i] - origin[i]), 0);
  return { data: data.subarray(offset), shape: region.shape, stride };
}

// Below this many words a loop beats making a view for `set`.
const SHORT_ROW = 16;

/** Integers, because copying floats as numbers may change the bits of a NaN. */
function wordsOf({ data }: StridedArray): Int32Array | Uint16Array | Uint8Array {
  const width = Math.min(data.BYTES_PER_ELEMENT, 4);
  const Words = width === 4 ? Int32Array : width === 2 ? Uint16Array : Uint8Array;
  return new Words(data.buffer as ArrayBuffer, data.byteOffset, data.byteLength / width);
}

/** Copies the source's values into the target's first corner. */
export function paste(target: StridedArray, source: StridedArray): void {
  const { shape } = source;
  if (countValues(shape) === 0) return;
  const width = source.data.BYTES_PER_ELEMENT === 8 ? 2 : 1;
  const [to, from] = [wordsOf(target), wordsOf(source)];
  const copy = (axis: number, toAt: number, fromAt: number): void => {
    const extent = shape[axis] ?? 1;
    const toStep = (target.stride[axis] ?? 1) * width;
    const fromStep = (source.stride[axis] ?? 1) * width;
    if (axis < shape.length - 1) {
      for (let i = 0; i < extent; i++) copy(axis + 1, toAt + i * toStep, fromAt + i * fromStep);
    } else if (toStep === width && fromStep === width && extent * width >= SHORT_ROW) {
      to.set(from.subarray(fromAt, fromAt + extent * width), toAt);
    } else {
      for (let i = 0; i < extent; i++, toAt += toStep, fromAt += fromStep) {
        to[toAt] = from[fromAt];
        if (width === 2) to[toAt + 1] = from[fromAt + 1];
      }
    }
  };
  copy(0, 0, 0);
}

/** A region's values in C order, from an array whose first value is at `origin`. May share memory. */
export function cutOut(
  array: StridedArray,
  origin: number[],
  region: Region,
  dataType: DataType,
): StridedArray {
  const { data, stride } = inCOrder(array.data, region.shape);
  const isAll = data.length === countValues(region.shape) && stride.join() === array.stride.join();
  if (isAll) return { data, shape: region.shape, stride };
  const out = newArray(dataType, region.shape);
  paste(out, viewOf(array, origin, region));
  return out;
}
