import type { NdArray } from "@scicodecs/core";
import { normal, uniformNoise } from "./random.js";

const COUNTS_PER_UNIT = 100;
// Beyond 32 bits, so that both words of a 64-bit count carry something.
const WIDE_BASELINE = 5e12;

const counts = (value: number): number => Math.round(value * COUNTS_PER_UNIT);

const CONVERSIONS = {
  float32: (values: Float64Array) => new Float32Array(values),
  float64: (values: Float64Array) => values,
  int32: (values: Float64Array) => new Int32Array(values.map(counts)),
  int64: (values: Float64Array) =>
    new BigInt64Array(values.length).map((_, at) => BigInt(WIDE_BASELINE + counts(values[at]))),
};

function fillStream(stream: Float64Array, uniform: () => number): void {
  const baseline = 5 * normal(uniform);
  const scanStep = (2 * Math.PI) / (200 + 800 * uniform());
  let drift = 0;
  let filtered = 0;
  for (let at = 0; at < stream.length; at++) {
    drift = 0.999 * drift + 0.4 * (uniform() - 0.5);
    filtered = 0.6 * filtered + normal(uniform);
    stream[at] = baseline + 8 * Math.sin(scanStep * at) + drift + filtered;
  }
}

/**
 * Detector readings along the last axis: a baseline, a periodic scan, a slow drift and low-passed
 * noise of about one unit. Integers count hundredths. A seed always gives the same streams.
 */
export function timestreams<D extends keyof typeof CONVERSIONS>(
  dataType: D,
  shape: number[],
  seed = 1,
): NdArray<D> {
  const uniform = uniformNoise(seed);
  const values = new Float64Array(shape.reduce((product, extent) => product * extent, 1));
  const length = shape[shape.length - 1];
  for (let start = 0; start < values.length; start += length) {
    fillStream(values.subarray(start, start + length), uniform);
  }
  return { data: CONVERSIONS[dataType](values), shape: [...shape] } as NdArray<D>;
}
