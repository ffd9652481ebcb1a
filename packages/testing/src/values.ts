import type { TypedArray } from "@scicodecs/core";

/** A repeatable stream of numbers in [0, 1), from a 32-bit xorshift. */
export function seededRandom(seed: number): () => number {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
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
