import { bytesOf, CodecError } from "@scicodecs/core/internal";
import { encoderKernel, SLAB_SAMPLES, VALUE_PADDING } from "./encoder-kernel.js";

export type Floats = Float32Array | Float64Array;

interface Moments {
  least: number;
  greatest: number;
  mean: number;
  /** The standard deviation of the population, as NumPy's `std` gives it, if it was wanted. */
  deviation: number;
}

export interface Summary extends Moments {
  /** Whether about a tenth of the values, or more, are zero. */
  hasManyZeros: boolean;
}

const PROBES = 32;
const GOLDEN_RATIO = 0.6180339887;

function hasManyZeros(values: Floats): boolean {
  let zeros = 0;
  // Steps of the golden ratio keep in time with no period of the data.
  for (let probe = 0, share = 0; probe < PROBES; probe++) {
    if (values[Math.floor(share * values.length)] === 0) zeros++;
    share += share + GOLDEN_RATIO < 1 ? GOLDEN_RATIO : GOLDEN_RATIO - 1;
  }
  return zeros > PROBES / 10;
}

export function refuseNonFinite(values: Floats): void {
  const index = values.findIndex((value) => !Number.isFinite(value));
  if (index < 0) return;
  throw new CodecError(
    "unsupported_data",
    `the value at index ${index} is ${values[index]}, which a FLAC stream cannot hold; ` +
      "replace it, or use the flac-array Zarr codec or HDF5 filter, which mask such values",
  );
}

let results: Float64Array | undefined;

function summariseSlab(slab: Floats, wantsDeviation: boolean): Moments {
  const kernel = encoderKernel();
  const { exports, workspace } = kernel;
  kernel.reserve(slab.byteLength + VALUE_PADDING);
  kernel.bytes.set(bytesOf(slab), workspace);
  exports.measure(workspace, slab.length, slab.BYTES_PER_ELEMENT, wantsDeviation);
  // A view is emptied when memory grows.
  if (!results?.length)
    results = new Float64Array(kernel.bytes.buffer, exports.summaryAddress(), 4);
  return { least: results[0], greatest: results[1], mean: results[2], deviation: results[3] };
}

/** `share` is the part of all the values that `b` covers. No step can overflow. */
function combine(a: Moments, b: Moments, share: number): Moments {
  const rest = 1 - share;
  const between = (b.mean / 2 - a.mean / 2) * (2 * Math.sqrt(share * rest));
  return {
    least: Math.min(a.least, b.least),
    greatest: Math.max(a.greatest, b.greatest),
    mean: a.mean * rest + b.mean * share,
    deviation: Math.hypot(a.deviation * Math.sqrt(rest), b.deviation * Math.sqrt(share), between),
  };
}

/** Needs at least one value, and refuses any that is not finite. */
export function summarise(values: Floats, wantsDeviation: boolean): Summary {
  const isShort = values.length <= SLAB_SAMPLES;
  let summary = summariseSlab(isShort ? values : values.subarray(0, SLAB_SAMPLES), wantsDeviation);
  for (let at = SLAB_SAMPLES; at < values.length; at += SLAB_SAMPLES) {
    const slab = values.subarray(at, at + SLAB_SAMPLES);
    summary = combine(
      summary,
      summariseSlab(slab, wantsDeviation),
      slab.length / (at + slab.length),
    );
  }
  if (!Number.isFinite(summary.mean)) refuseNonFinite(values);
  const { least, greatest, mean, deviation } = summary;
  return { least, greatest, mean, deviation, hasManyZeros: hasManyZeros(values) };
}
