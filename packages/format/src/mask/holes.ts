import type { TypedArray } from "@scicodecs/core";
import { allocate, bytesOf, dataTypeOf, isFloatType } from "@scicodecs/core/internal";

/** The values of a chunk that a lossy codec cannot carry, and where they are. */
export interface Mask {
  /** For each value in C order: 1 at a hole, 0 elsewhere. */
  holes: Uint8Array;
  /** The bits of each hole's value, in order. */
  values: TypedArray;
}

function firstHole(values: TypedArray, fillValue: number | bigint | null): number {
  if (!isFloatType(dataTypeOf(values))) {
    return fillValue === null ? -1 : values.indexOf(fillValue as never);
  }
  const floats = values as Float64Array;
  const fill = fillValue === null ? Number.NaN : Number(fillValue);
  for (let i = 0; i < floats.length; i++) {
    const value = floats[i];
    // The difference is NaN for NaN and for both infinities.
    if (value - value !== 0 || value === fill) return i;
  }
  return -1;
}

/** Calls `visit` with each run of consecutive holes, and the number of holes before it. */
function forEachRun(
  holes: Uint8Array,
  visit: (start: number, length: number, holesBefore: number) => void,
): number {
  let total = 0;
  for (let start = 0; start < holes.length; start++) {
    if (!holes[start]) continue;
    let end = start + 1;
    while (end < holes.length && holes[end]) end++;
    visit(start, end - start, total);
    total += end - start;
    start = end;
  }
  return total;
}

export function countHoles(holes: Uint8Array): number {
  return forEachRun(holes, () => {});
}

/** The mask that keeps the values at these holes. */
export function maskAt(values: TypedArray, holes: Uint8Array): Mask {
  const kept = allocate(dataTypeOf(values), countHoles(holes));
  const width = values.BYTES_PER_ELEMENT;
  const [from, to] = [bytesOf(values), bytesOf(kept)];
  forEachRun(holes, (start, length, before) =>
    to.set(from.subarray(start * width, (start + length) * width), before * width),
  );
  return { holes, values: kept };
}

/** The mask of the non-finite values and of those equal to `fillValue`, if there are any. */
export function findHoles(values: TypedArray, fillValue: number | bigint | null): Mask | undefined {
  const first = firstHole(values, fillValue);
  if (first < 0) return undefined;
  const holes = allocate("uint8", values.length);
  for (let i = first; i < values.length; i++) {
    const value = values[i];
    if (value === fillValue || (typeof value === "number" && value - value !== 0)) holes[i] = 1;
  }
  return maskAt(values, holes);
}

/** Puts the masked values back, bit for bit. */
export function restoreHoles(values: TypedArray, mask: Mask): void {
  const width = values.BYTES_PER_ELEMENT;
  const [from, to] = [bytesOf(mask.values), bytesOf(values)];
  forEachRun(mask.holes, (start, length, before) =>
    to.set(from.subarray(before * width, (before + length) * width), start * width),
  );
}
