import { describe, expect, test } from "vitest";
import { largestError, smoothField, summarize, timestreams, usualStep } from "../src/index.js";

describe("smoothField", () => {
  test("repeats for a seed, and differs between seeds", () => {
    const [first, again, other] = [1, 1, 2].map((seed) => smoothField("float32", [9, 7], seed));
    expect(again).toEqual(first);
    expect(largestError(first.data, other.data)).toBeGreaterThan(1);
  });

  test.each([0, 1, 2])("is smooth, and not constant, along axis %i", (axis) => {
    const { data } = smoothField("float64", [40, 40, 40]);
    const step = 40 ** (2 - axis);
    const differences = data.map((value, at) =>
      Math.floor(at / step) % 40 === 0 ? Number.NaN : value - data[at - step],
    );
    const ratio = summarize(differences).deviation / summarize(data).deviation;
    expect(ratio).toBeGreaterThan(0.01);
    expect(ratio).toBeLessThan(0.25);
  });

  test("a larger field extends a smaller one", () => {
    const large = smoothField("float64", [5, 50]).data;
    expect(smoothField("float64", [5, 20]).data.subarray(80)).toEqual(large.subarray(200, 220));
  });
});

test("integer timestreams count hundredths of the float ones", () => {
  const floats = timestreams("float64", [3, 500]).data;
  const counts = timestreams("int32", [3, 500]).data;
  expect(counts).toEqual(Int32Array.from(floats, (value) => Math.round(100 * value)));
  expect(timestreams("int64", [3, 500]).data[700]).toBe(BigInt(5e12 + counts[700]));
});

test("summarize leaves out what is not finite", () => {
  const data = Float64Array.of(-7, Number.NaN, -1, Number.POSITIVE_INFINITY);
  expect(summarize(data)).toEqual({ missing: 2, deviation: 3, magnitude: 7 });
});

test("the usual step follows the spread, but is never finer than the type", () => {
  expect(usualStep(Float64Array.of(1e6 - 2, 1e6 + 2))).toBe(0.002);
  expect(usualStep(Float32Array.of(1e6 - 2, 1e6 + 2))).toBe(2);
  expect(usualStep(new Float32Array(4))).toBe(1);
});

test("largestError sees a lost NaN, a wrong length and a difference of wide integers", () => {
  expect(largestError(Float32Array.of(Number.NaN, 1), Float32Array.of(Number.NaN, 1.5))).toBe(0.5);
  expect(largestError(Float32Array.of(Number.NaN), Float32Array.of(0))).toBe(Infinity);
  expect(largestError(Float32Array.of(1, 2), Float32Array.of(1))).toBe(Infinity);
  expect(largestError(BigInt64Array.of(2n ** 62n), BigInt64Array.of(2n ** 62n + 1n))).toBe(1);
});
