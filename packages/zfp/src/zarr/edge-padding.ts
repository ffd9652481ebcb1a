import type { TypedArray } from "@scicodecs/core";
import { allocate } from "@scicodecs/core/internal";
import { forEachRow } from "./rows.js";

/** The extent of the smallest box at the origin that holds every value but the fill value. */
function usedExtent(values: TypedArray, shape: number[], fillValue: number | bigint): number[] {
  const extent = shape.map(() => 0);
  const last = shape.length - 1;
  const isFill = (value: number | bigint): boolean =>
    value === fillValue || Object.is(value, fillValue);
  forEachRow(shape, (start, leading) => {
    let used = shape[last];
    while (used > 0 && isFill(values[start + used - 1])) used--;
    if (used === 0) return;
    extent[last] = Math.max(extent[last], used);
    leading.forEach((index, axis) => {
      extent[axis] = Math.max(extent[axis], index + 1);
    });
  });
  return extent;
}

/**
 * Flags for the fill values along a chunk's far edges, where zarrita pads a chunk that overhangs its
 * array. A chunk of nothing but fill values has no padding, since every chunk has a real value.
 */
export function findPadding(
  values: TypedArray,
  shape: number[],
  fillValue: number | bigint,
): Uint8Array | undefined {
  const extent = usedExtent(values, shape, fillValue);
  if (extent.includes(0) || extent.every((used, axis) => used === shape[axis])) return undefined;
  const last = shape.length - 1;
  const padding = allocate("uint8", values.length);
  forEachRow(shape, (start, leading) => {
    const inside = leading.every((index, axis) => index < extent[axis]);
    padding.fill(1, start + (inside ? extent[last] : 0), start + shape[last]);
  });
  return padding;
}
