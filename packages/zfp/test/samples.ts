// Test arrays made with integer arithmetic alone. fixtures/write_zfp.py makes the same ones.
import type { NdArray } from "@scicodecs/core";
import { arrayConstructor, coordinatesOf, countValues } from "@scicodecs/core/internal";
import type { ZfpDataType } from "@scicodecs/zfp";

export const PATTERNS = ["smooth", "noise", "sparse", "coarse", "ranging", "bits"] as const;
export type Pattern = (typeof PATTERNS)[number];

function xorshift(seed: number): () => number {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state >>> 0;
  };
}

/** Integers within ±2^29. */
function integers(shape: number[], pattern: Pattern, next: () => number): number[] {
  const offset = (next() % 2 ** 28) - 2 ** 27;
  const slopes = shape.map(() => (next() % 2 ** 20) - 2 ** 19);
  const noise = 2 ** (next() % 20);
  return Array.from({ length: countValues(shape) }, (_, position) => {
    const random = next();
    if (pattern === "noise") return (random % 2 ** 29) - 2 ** 28;
    if (pattern === "sparse") return random % 41 === 0 ? (next() % 2 ** 29) - 2 ** 28 : 0;
    const smooth = coordinatesOf(position, shape).reduce(
      (sum, at, axis) => sum + slopes[axis] * (at % 32) + 997 * (at % 32) ** 2,
      offset + (random % noise),
    );
    return pattern === "coarse" ? Math.floor(smooth / 2 ** 16) * 2 ** 16 : smooth;
  });
}

/** Floats are within ±512. Only "bits" has values that lossy zfp cannot hold. */
export function sample<D extends ZfpDataType>(
  dataType: D,
  shape: number[],
  pattern: Pattern,
  seed: number,
): NdArray<D> {
  const next = xorshift(seed);
  const data = new (arrayConstructor(dataType))(countValues(shape));
  if (pattern === "bits") {
    const words = new Uint32Array(data.buffer);
    for (let i = 0; i < words.length; i++) words[i] = next();
    return { data, shape };
  }
  integers(shape, pattern, next).forEach((high, i) => {
    const low = high === 0 || pattern === "coarse" ? 0 : next();
    const shift = pattern === "ranging" ? next() % 24 : 0;
    if (dataType === "int64") data[i] = ((BigInt(high) << 32n) + BigInt(low)) >> BigInt(shift);
    else if (dataType === "int32") data[i] = high >> shift;
    else data[i] = (high + low / 2 ** 32) / 2 ** (20 + shift);
  });
  return { data, shape };
}

function mix(value: number): number {
  let mixed = Math.imul(value ^ (value >>> 15), 0x2c1b3c6d);
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0x297a2d39);
  return mixed ^ (mixed >>> 16);
}

/** Patches of zeros, constants, ramps and noise, each of its own magnitude. Floats are within ±512. */
export function patchwork<D extends ZfpDataType>(
  dataType: D,
  shape: number[],
  seed: number,
): NdArray<D> {
  const data = new (arrayConstructor(dataType))(countValues(shape));
  for (let position = 0; position < data.length; position++) {
    let patch = seed;
    for (let axis = shape.length - 1, rest = position; axis >= 0; axis--) {
      const width = axis === shape.length - 1 ? 26 : 6;
      patch = mix(patch + Math.floor((rest % shape[axis]) / width));
      rest = Math.floor(rest / shape[axis]);
    }
    const level = mix(patch) >> 3;
    const noise = mix(position + seed) >> 3;
    const kinds = [0, level, level + (position % 64) * 4099 + (noise >> 16), noise];
    const value = kinds[patch & 3] >> (((patch >> 2) & 255) % 30);
    if (dataType === "int64") data[position] = BigInt(value) << BigInt(((patch >> 10) & 255) % 33);
    else data[position] = dataType === "int32" ? value : value / 2 ** 20;
  }
  return { data, shape };
}

/** Bytes in which a bit is 1 with a chance of 3/4, 1/2, 1/4 or 1/16, by the seed. */
export function arbitraryBytes(length: number, seed: number): Uint8Array {
  return Uint8Array.from({ length }, (_, at) => {
    const word = mix(mix(seed) + at);
    const both = word & (word >> 8);
    return [word | (word >> 8), word, both, both & (both >> 16)][seed % 4];
  });
}
