import { asBytes, type Region, unravel } from "@scicodecs/containers";
import type { TypedArray } from "scicodecs";

export type Value = number | bigint;

/** How decoded values differ from the originals. */
export interface Difference {
  /** Among the values that are missing on neither side. */
  largestError: number;
  /** Of the originals; it bounds the rounding of their type. Found only if there is an error. */
  largestValue: number;
  /** The first missing value that did not come back, or that appeared from nowhere. */
  lost?: { index: number[]; original: Value; decoded: Value };
}

export const NO_DIFFERENCE: Difference = { largestError: 0, largestValue: 0 };

export function indexIn({ start, shape }: Region, position: number): number[] {
  return unravel(position, shape).map((index, axis) => index + start[axis]);
}

/** The position of the first NaN, infinity or marked value, or -1. */
export function findMissing(values: TypedArray, missing: Value[]): number {
  let first = values.length;
  for (const marker of missing) {
    const position = values.indexOf(marker as never);
    if (position >= 0) first = Math.min(first, position);
  }
  if (typeof values[0] === "number") {
    for (let i = 0; i < first; i++) if (!Number.isFinite(values[i])) return i;
  }
  return first < values.length ? first : -1;
}

export function compare(
  original: TypedArray,
  decoded: TypedArray,
  missing: Value[],
  region: Region,
): Difference {
  const sameType = original.constructor === decoded.constructor;
  if (sameType && Buffer.compare(asBytes(original), asBytes(decoded)) === 0) return NO_DIFFERENCE;
  const mixed = typeof original[0] !== typeof decoded[0];
  const hasMarkers = missing.length > 0;
  let largestError = 0;
  let largestValue = 0;
  let lostAt = -1;
  for (let i = 0; i < original.length; i++) {
    const before = (mixed ? Number(original[i]) : original[i]) as number;
    const after = (mixed ? Number(decoded[i]) : decoded[i]) as number;
    if (before === after) continue;
    // For bigints, the difference is taken before it is rounded to a number.
    const error = Math.abs(Number(before - after));
    if (error < Number.POSITIVE_INFINITY && !(hasMarkers && missing.includes(original[i]))) {
      if (error > largestError) largestError = error;
      const size = Math.abs(Number(before));
      if (size > largestValue) largestValue = size;
    } else if (lostAt < 0 && !Object.is(before, after)) lostAt = i;
  }
  if (lostAt < 0) return { largestError, largestValue };
  const lost = {
    index: indexIn(region, lostAt),
    original: original[lostAt],
    decoded: decoded[lostAt],
  };
  return { largestError, largestValue, lost };
}

export function combine(a: Difference, b: Difference): Difference {
  return {
    largestError: Math.max(a.largestError, b.largestError),
    largestValue: Math.max(a.largestValue, b.largestValue),
    lost: a.lost ?? b.lost,
  };
}

export function showLoss({ index, original, decoded }: NonNullable<Difference["lost"]>): string {
  return `${original} at [${index.join(", ")}] comes back as ${decoded}`;
}
