import { permuteAxes } from "@scicodecs/core/internal";
import { failureOf, largestError } from "@scicodecs/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FlacArray } from "../src/index.js";
import { arrayOf, boundOf, extremes, INTEGER_TYPES, rowsOf, signal } from "./samples.js";

describe("FlacArray.from", () => {
  test.each(INTEGER_TYPES)("keeps %s exactly, extremes included", (dataType) => {
    for (const shape of [[1], [5000], [1, 17], [17, 1], [2, 3, 17]]) {
      const source = extremes(dataType, shape);
      const flac = FlacArray.from(source);
      expect([flac.dataType, flac.shape]).toEqual([dataType, shape]);
      expect(flac.toArray()).toEqual(source);
    }
  });

  test("keeps any integers exactly, at any level", () => {
    const words = fc.int32Array({ minLength: 4, maxLength: 400 });
    const types = fc.constantFrom(...INTEGER_TYPES);
    const property = fc.property(words, types, fc.nat(8), (random, dataType, level) => {
      const source = arrayOf(dataType, [2, random.length >> 2], () => 0);
      new Uint8Array(source.data.buffer).set(
        new Uint8Array(random.buffer, 0, source.data.byteLength),
      );
      expect(FlacArray.from(source, { level }).toArray()).toEqual(source);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test.each([
    ["float32", fc.float32Array, 30],
    ["float64", fc.float64Array, 300],
  ])("keeps any finite %s within its bound, or refuses it", (_, arbitrary, digits) => {
    let kept = 0;
    const values = arbitrary({ minLength: 1, maxLength: 40, noNaN: true, noDefaultInfinity: true });
    const property = fc.property(
      values,
      fc.integer({ min: -digits, max: digits }),
      (data, power) => {
        const quanta = 1.7 * 10 ** power;
        let flac: FlacArray;
        try {
          flac = FlacArray.from({ data, shape: [data.length] }, { quanta });
        } catch (error) {
          return expect(error.code).toMatch(/unsupported_data|invalid_config/) && undefined;
        }
        kept++;
        expect(largestError(data, flac.toArray().data)).toBeLessThanOrEqual(boundOf(data, quanta));
      },
    );
    fc.assert(property, { seed: 2, numRuns: 1000 });
    expect(kept).toBeGreaterThan(100);
  });

  test("takes a quantum for each stream, nested or as an array", () => {
    const source = signal("float64", [2, 2, 500]);
    const quanta = [1, 0.5, 0.25, 0.125];
    const flac = FlacArray.from(source, { quanta: [quanta.slice(0, 2), quanta.slice(2)] });
    expect([...flac.streamTable.gains]).toEqual([1, 2, 4, 8]);
    quanta.forEach((quantum, at) => {
      const error = largestError(rowsOf(source, [at]), rowsOf(flac.toArray(), [at]));
      expect(error / quantum).toBeCloseTo(0.49, 1);
    });
    const asArray = { data: Float64Array.from(quanta), shape: [2, 2] };
    expect(FlacArray.from(source, { quanta: asArray }).toBytes()).toEqual(flac.toBytes());
  });

  test("sets the quantum from each stream's standard deviation", () => {
    const source = { data: Float64Array.of(-1, 1, -1, 1, 3, 13, 3, 13), shape: [2, 4] };
    const { gains } = FlacArray.from(source, { precision: [1, 2] }).streamTable;
    expect([...gains]).toEqual([expect.closeTo(10), expect.closeTo(20)]);
  });

  test.each([{ precision: 3 }, { quanta: 1 }])("returns a constant exactly with %o", (options) => {
    const source = arrayOf("float32", [2, 9], (i) => (i < 9 ? 3.25 : -1e6));
    expect(FlacArray.from(source, options).toArray()).toEqual(source);
  });

  test("reads strided input", () => {
    const transposed = permuteAxes(
      arrayOf("int16", [3, 2], (i) => i),
      [1, 0],
    );
    expect(FlacArray.from(transposed).toArray().data).toEqual(Int16Array.of(0, 2, 4, 1, 3, 5));
  });

  test.each([[[0]], [[0, 5]], [[3, 0]]])("holds an empty array of shape %j", (shape) => {
    const source = signal("float32", shape);
    const flac = FlacArray.fromBytes(FlacArray.from(source, { quanta: 1 }).toBytes());
    expect([flac.byteLength, flac.toArray()]).toEqual([0, source]);
  });

  test.each([
    [{}, "quanta"],
    [{ quanta: 1, precision: 1 }, "not both"],
    [{ quantum: 1 }, '"quantum"'],
    [{ quanta: "1" }, 'quanta must be a finite number above 0, not "1"'],
    [{ quanta: 0 }, "quanta"],
    [{ quanta: Number.NaN }, "quanta"],
    [{ precision: -1 }, "precision"],
    [{ quanta: 1, level: 9 }, "level"],
    [{ quanta: [1, 1, 1, 1, 1, 1] }, "quanta has shape [6]"],
    [{ quanta: [[1], [1]] }, "in shape [2, 3]"],
    [{ precision: [[1, 1, 1], [1]] }, "rows of precision"],
    [{ quanta: { data: Float32Array.of(1, 1, 1, 1, -1, 1), shape: [2, 3] } }, "quanta[4]"],
  ])("refuses %j", (options, message) => {
    const error = failureOf(() => FlacArray.from(signal("float32", [2, 3, 4]), options));
    expect([error.code, error.message]).toEqual([
      "invalid_config",
      expect.stringContaining(message),
    ]);
  });

  test.each([Number.NaN, Number.NEGATIVE_INFINITY])("refuses %d, by its index", (value) => {
    const source = signal("float64", [2, 3, 4]);
    source.data[18] = value;
    const error = failureOf(() => FlacArray.from(source, { precision: 2 }));
    expect(error.code).toBe("unsupported_data");
    expect(error.message).toContain(`[1, 1, 2] is ${value}`);
  });

  test("names the stream whose range overflows", () => {
    const source = { data: Float32Array.of(0, 1, -1e6, 1e6), shape: [2, 2] };
    expect(failureOf(() => FlacArray.from(source, { quanta: 1e-5 })).message).toMatch(
      /^stream 1: /,
    );
  });
});

describe("a FlacArray", () => {
  const source = signal("int32", [3, 3000]);
  const flac = FlacArray.from(source);

  test("describes its streams, and hands out only copies", () => {
    const { starts, byteLengths, gains } = flac.streamTable;
    expect([starts[0], starts[2] + byteLengths[2], gains]).toEqual([0, flac.byteLength, undefined]);
    expect(flac.byteLength).toBeLessThan(source.data.byteLength / 4);
    expect(new TextDecoder().decode(flac.streamBytes(1).subarray(0, 4))).toBe("fLaC");
    flac.streamBytes(1).fill(0);
    flac.shape.fill(0);
    expect(flac.toArray()).toEqual(source);
  });

  test("equals one of the same values, however they were compressed", () => {
    expect(flac.equals(FlacArray.from(source, { level: 0 }))).toBe(true);
    expect(flac.equals(FlacArray.from({ ...source, data: source.data.with(8999, 0) }))).toBe(false);
    expect(flac.equals(FlacArray.from({ data: source.data, shape: [3, 1, 3000] }))).toBe(false);
    expect(flac.equals(FlacArray.from(signal("uint32", [3, 3000])))).toBe(false);
    expect(flac.equals(source)).toBe(false);
  });

  test("does not depend on the bytes that it was loaded from", () => {
    const bytes = Buffer.from(flac.toBytes());
    const loaded = FlacArray.fromBytes(bytes);
    bytes.fill(0);
    expect(loaded.toArray()).toEqual(source);
  });
});
