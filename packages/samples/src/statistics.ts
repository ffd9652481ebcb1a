import type { DataType, TypedArray } from "@scicodecs/core";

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

export function dataTypeOf(data: TypedArray): DataType {
  return data.constructor.name.replace(/^Big|Array$/g, "").toLowerCase() as DataType;
}

/** The gap between 1 and the next float of this width. */
function epsilonOf(data: TypedArray): number {
  return { 2: 2 ** -10, 4: 2 ** -23 }[data.BYTES_PER_ELEMENT] ?? 2 ** -52;
}

/**
 * A tolerance or quantum for floats: a thousandth of the standard deviation, to one digit, unless
 * that is too fine for the type to keep.
 */
export function usualStep(data: TypedArray): number {
  const { deviation, magnitude } = summarize(data);
  return Number(Math.max(deviation / 1000, 16 * epsilonOf(data) * magnitude).toPrecision(1)) || 1;
}

/** Half a quantum, and the rounding of the few operations that restore a float. */
export function quantisationBound(data: TypedArray, quanta: number): number {
  return quanta / 2 + 4 * epsilonOf(data) * summarize(data).magnitude;
}
