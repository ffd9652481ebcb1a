import { allocate, contiguousStride, countValues } from "@scicodecs/core/internal";
import { seededRandom } from "@scicodecs/testing";

export const INTEGER_TYPES = ["8", "16", "32", "64"].flatMap((bits) => [
  `int${bits}`,
  `uint${bits}`,
]);

export function arrayOf(dataType, shape, valueAt) {
  const data = allocate(dataType, countValues(shape));
  const isBig = typeof data[0] === "bigint";
  for (let i = 0; i < data.length; i++) {
    const value = valueAt(i);
    data[i] = isBig && typeof value === "number" ? BigInt(Math.round(value)) : value;
  }
  return { data, shape, stride: contiguousStride(shape) };
}

/** A slow wave with noise, between 10 and 110, which every data type can hold. */
export function signal(dataType, shape, seed = 1) {
  const random = seededRandom(seed);
  return arrayOf(dataType, shape, (i) => 55 + 45 * Math.sin(i / 40) + 10 * random());
}

/** The ends of an integer type, and the values around each boundary between words. */
export function extremes(dataType, shape) {
  const bits = BigInt(dataType.match(/\d+/)[0]);
  const low = dataType.startsWith("u") ? 0n : -(2n ** (bits - 1n));
  const high = low + 2n ** bits - 1n;
  const near = [0n, 2n ** 31n, 2n ** 32n].flatMap((n) => [n, -n, n - 1n, -n - 1n, n + 1n]);
  const values = [high, low, ...near].filter((value) => value >= low && value <= high);
  const convert = bits === 64n ? BigInt : Number;
  return arrayOf(dataType, shape, (i) => convert(values[i % values.length]));
}

/** Half a quantum, plus the type's own rounding of numbers as large as those in `data`. */
export function boundOf(data, quantum) {
  const largest = data.reduce(
    (most, x) => (Number.isFinite(x) ? Math.max(most, Math.abs(x)) : most),
    0,
  );
  return (
    quantum / 2 + 4 * (largest + quantum) * (data instanceof Float32Array ? 2 ** -24 : 2 ** -53)
  );
}

/** Some samples of some streams, taken plainly. */
export function rowsOf({ data, shape }, streams, [start, stop] = [0, shape.at(-1)]) {
  const rows = streams.flatMap((index) => [
    ...data.subarray(index * shape.at(-1) + start, index * shape.at(-1) + stop),
  ]);
  return data.constructor.from(rows);
}

export const keeping = (count, streams) =>
  Array.from({ length: count }, (_, i) => streams.includes(i));
