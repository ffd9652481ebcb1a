import { bytesOf } from "@scicodecs/core/internal";
import { seededRandom } from "@scicodecs/testing";
import { decodeStream } from "../src/stream/index.js";

export const INTEGER_ARRAYS = [
  Int8Array,
  Uint8Array,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  BigInt64Array,
  BigUint64Array,
];

/** Each gives values of about unit size, and leads the encoder down another path. */
export const SIGNALS = {
  noise: (_, random) => 2 * random() - 1,
  tone: (i) => Math.sin(i / 23),
  noisyTone: (i, random) => 0.9 * Math.sin(i / 7) + 0.05 * random(),
  offset: (_, random) => 0.9 + 1e-5 * random(),
  ramp: (i) => i / 5000 - 1,
  spikes: (_, random) => (random() < 0.01 ? 1 : 1e-4) * (2 * random() - 1),
  bursts: (i, random) => (i & 256 ? 0 : 2 * random() - 1),
  alternating: (i) => (i % 2 ? 1 : -1),
  constant: () => -1,
};

/** Integers wrap where the amplitude is too much for their type. */
export function signal(Values, name, length, amplitude, seed = 1) {
  const random = seededRandom(seed);
  const convert = Values.name.startsWith("Big") ? (x) => BigInt(Math.round(x)) : (x) => x;
  return Values.from({ length }, (_, i) => convert(amplitude * SIGNALS[name](i, random)));
}

/** Decodes into a new array of the type and length of `values`. */
export function decodeLike(values, bytes, options = {}) {
  const out = new values.constructor(values.length);
  decodeStream(bytes, out, options);
  return out;
}

/** Much faster than `toEqual`, and tells -0 from 0. */
export function sameBits(a, b) {
  return Buffer.compare(bytesOf(a), bytesOf(b)) === 0;
}
