import { failureOf, largestError } from "@scicodecs/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { chooseQuantisation, encodeStream } from "../src/stream/index.js";
import { decodeLike, SIGNALS, signal } from "./stream-samples.js";

function roundTrip(values, rule) {
  const quantisation = chooseQuantisation(values, rule);
  const bytes = encodeStream(values, { level: 5, quantisation });
  return { ...quantisation, bytes, decoded: decodeLike(values, bytes, { quantisation }) };
}

const magnitudeOf = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const smallestQuantumIn = ({ message }) =>
  Number(/smallest quantum that fits is (\S+)/.exec(message)[1]);

describe.each([
  { Values: Float32Array, epsilon: 2 ** -23, decades: 28, bits: 31, largest: 3.4028234e38 },
  { Values: Float64Array, epsilon: 2 ** -52, decades: 280, bits: 63, largest: Number.MAX_VALUE },
])("$Values.name", ({ Values, epsilon, decades, bits, largest }) => {
  const rounding = (values) => 2 * epsilon * magnitudeOf(values);
  const names = fc.constantFrom(...Object.keys(SIGNALS).filter((name) => name !== "constant"));
  const streams = fc
    .tuple(
      names,
      fc.integer({ min: 2, max: 600 }),
      fc.integer({ min: -decades, max: decades }),
      fc.nat(),
    )
    .map(([name, length, decade, seed]) => signal(Values, name, length, 10 ** decade, seed))
    .filter((values) => values.some((value) => value !== values[0]));
  const fineness = fc
    .integer({ min: -20, max: 10 * (bits - 1) })
    .map((tenths) => 2 ** (-tenths / 10));
  const holds = (check) => {
    const run = (values, share) => {
      const quanta = magnitudeOf(values) * share;
      fc.pre(quanta > 10 ** (-decades - 9));
      check(values, quanta);
    };
    fc.assert(fc.property(streams, fineness, run), { seed: 1, numRuns: 600 });
  };

  test("the error is at most half a quantum and the type's rounding", () => {
    holds((values, quanta) => {
      const { decoded, offset } = roundTrip(values, { quanta });
      expect(largestError(values, decoded)).toBeLessThanOrEqual(quanta / 2 + rounding(values));
      const offGrid = Math.abs(offset - Math.round(offset / quanta) * quanta);
      expect(offGrid).toBeLessThanOrEqual(2 * epsilon * Math.abs(offset));
    });
  });

  test("multiples of the quantum return to within the type's rounding", () => {
    holds((source, quanta) => {
      const values = source.map((value) => Math.round(value / quanta) * quanta);
      const { decoded } = roundTrip(values, { quanta });
      expect(largestError(values, decoded)).toBeLessThanOrEqual(rounding(values));
    });
  });

  test("a spike does not coarsen the small values beside it, and zero stays zero", () => {
    const values = Values.of(0.0123, 0, 0.5, 2 ** (bits - 12), 0.0456);
    const { decoded } = roundTrip(values, { quanta: 1e-3 });
    for (const i of [0, 2, 4]) expect(Math.abs(decoded[i] - values[i])).toBeLessThan(5e-4);
    expect(decoded[1]).toBe(0);
    expect(roundTrip(Values.of(-7.3, 0, 90.1), { quanta: 0.03 }).decoded[1]).toBe(0);
  });

  test.each([3.25, 0, -1e-40, 1e6 + 0.5, largest])("the constant %d returns exactly", (value) => {
    const values = new Values(20).fill(value);
    for (const rule of [{ precision: 3 }, { quanta: 0.1 }, { quanta: 1e-300 }, { quanta: 1e300 }]) {
      expect(roundTrip(values, rule).decoded).toEqual(values);
    }
  });

  test.each([1, 10 ** -decades, 10 ** decades, largest])("precision at scale %d", (scale) => {
    for (const name of ["ramp", "spikes", "offset", "noise"]) {
      const values = signal(Values, name, 40001, scale / 8);
      const mean = values.reduce((sum, value) => sum + value / scale, 0) / values.length;
      const squares = values.reduce((sum, value) => sum + (value / scale - mean) ** 2, 0);
      const quantum = (Math.sqrt(squares / values.length) * scale) / 100;
      expect(chooseQuantisation(values, { precision: 2 }).gain * quantum).toBeCloseTo(1, 3);
    }
  });

  test("overflow names the smallest quantum that fits", () => {
    const isNamed = (values) => {
      const error = failureOf(() => roundTrip(values, { quanta: Number.MIN_VALUE }));
      expect(error.code).toBe("unsupported_data");
      const quanta = smallestQuantumIn(error);
      const { decoded } = roundTrip(values, { quanta });
      expect(largestError(values, decoded)).toBeLessThanOrEqual(quanta / 2 + rounding(values));
      const finer = failureOf(() => roundTrip(values, { quanta: quanta * 0.98 }));
      expect(smallestQuantumIn(finer)).toBe(quanta);
    };
    fc.assert(fc.property(streams, isNamed), { seed: 2, numRuns: 300 });
  });

  test("a value that would round to infinity is refused", () => {
    const values = Values.of(0, largest);
    const error = failureOf(() => roundTrip(values, { quanta: largest / 10.6 }));
    expect(error.message).toMatch("round past the largest");
  });

  test.each([Number.NaN, Infinity, -Infinity])("%d is refused with its index", (value) => {
    for (const index of [0, 7, 16384, 20000]) {
      const values = signal(Values, "tone", 20001, 1);
      const quantisation = chooseQuantisation(values, { quanta: 0.01 });
      values[index] = value;
      const message = `index ${index} is ${value}`;
      expect(failureOf(() => chooseQuantisation(values, { quanta: 1 })).message).toMatch(message);
      expect(failureOf(() => chooseQuantisation(values, { precision: 1 })).message).toMatch(
        message,
      );
      expect(failureOf(() => encodeStream(values, { level: 5, quantisation })).message).toMatch(
        message,
      );
    }
  });

  test("a quantisation chosen for other values is refused if these do not fit", () => {
    const options = { level: 5, quantisation: { offset: 0, gain: 1 } };
    const error = failureOf(() => encodeStream(Values.of(0, 2 ** bits), options));
    expect(error.code).toBe("unsupported_data");
  });
});

test("the offset spares float64 its high channel, and keeps runs of zeros free", () => {
  const sizeWith = (values, offset) =>
    encodeStream(values, { level: 5, quantisation: { offset, gain: 1e3 } }).length;
  const size = (values) => roundTrip(values, { quanta: 1e-3 }).bytes.length;
  const noise = signal(Float64Array, "noise", 8192, 1);
  expect(size(noise)).toBeLessThan(sizeWith(noise, 0) - noise.length / 16);
  const bursts = signal(Float32Array, "bursts", 8192, 1).map((value) => value && value + 0.3);
  expect(size(bursts)).toBeLessThan(0.9 * sizeWith(bursts, 0.15));
});
