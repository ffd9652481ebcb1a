import type { TypedArray } from "@scicodecs/core";

export interface Summary {
  /** How many values are NaN or infinite. The other fields leave them out. */
  missing: number;
  /** The standard deviation. */
  deviation: number;
  /** The largest absolute value. */
  magnitude: number;
}

export function summarize(data: TypedArray): Summary {
  let count = 0;
  let mean = 0;
  let squares = 0;
  let magnitude = 0;
  for (let i = 0; i < data.length; i++) {
    const value = Number(data[i]);
    if (!Number.isFinite(value)) continue;
    const difference = value - mean;
    mean += difference / ++count;
    squares += difference * (value - mean);
    magnitude = Math.max(magnitude, Math.abs(value));
  }
  return { missing: data.length - count, deviation: Math.sqrt(squares / (count || 1)), magnitude };
}

/** The largest difference. A NaN or an infinity that does not come back counts as infinite. */
export function largestError(expected: TypedArray, actual: TypedArray): number {
  if (expected.length !== actual.length) return Number.POSITIVE_INFINITY;
  let largest = 0;
  for (let i = 0; i < expected.length; i++) {
    if (Object.is(expected[i], actual[i])) continue;
    // Also right for bigints, whose difference is taken before it is rounded to a number.
    const error = Math.abs(Number((expected[i] as number) - (actual[i] as number)));
    largest = Math.max(largest, Number.isNaN(error) ? Number.POSITIVE_INFINITY : error);
  }
  return largest;
}
