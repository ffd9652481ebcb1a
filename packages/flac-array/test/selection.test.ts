import { failureOf } from "@scicodecs/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { slice } from "zarrita";
import { FlacArray } from "../src/index.js";
import { arrayOf, keeping, rowsOf, signal } from "./samples.js";

describe("toArray", () => {
  const flac = FlacArray.from(signal("float32", [2, 3, 10_000]), { quanta: 0.01 });
  const whole = flac.toArray();

  test("gives the kept streams as rows, with their coordinates", () => {
    const nested = [
      [false, true, false],
      [false, false, true],
    ];
    const flat = Uint8Array.of(0, 1, 0, 0, 0, 1);
    for (const keep of [nested, flat, { data: flat, shape: [2, 3] }]) {
      const { data, shape, indices } = flac.toArray({ keep });
      expect(data).toEqual(rowsOf(whole, [1, 5]));
      expect(JSON.stringify([shape, indices])).toBe("[[2,10000],[[0,1],[1,2]]]");
    }
    expect(flac.toArray({ keep: keeping(6, []) })).toMatchObject({
      shape: [0, 10_000],
      indices: [],
    });
  });

  test("gives any range of samples", () => {
    const end = fc.oneof(fc.nat(10_000), fc.constantFrom(0, 4095, 4096, 4097, 8192, 10_000));
    const property = fc.property(end, end, (a, b) => {
      const samples = [Math.min(a, b), Math.max(a, b)];
      const { data } = flac.toArray({ keep: keeping(6, [4]), samples });
      return Buffer.from(data.buffer).equals(Buffer.from(rowsOf(whole, [4], samples).buffer));
    });
    fc.assert(property, { seed: 3, numRuns: 200 });
  });

  test("writes into the caller's buffer, and nowhere around it", () => {
    const memory = new Float32Array(14);
    const out = memory.subarray(1, 13);
    expect(flac.toArray({ samples: [7, 9], out }).data).toBe(out);
    expect([...memory]).toEqual([0, ...rowsOf(whole, [0, 1, 2, 3, 4, 5], [7, 9]), 0]);
  });

  test("returns a single stream in the shape that it had", () => {
    const shapeOf = (shape, options?) =>
      FlacArray.from(signal("int8", shape)).toArray(options).shape;
    expect([shapeOf([5]), shapeOf([1, 5]), shapeOf([5], { keep: [true] })].join("; ")).toBe(
      "5; 1,5; 1,5",
    );
  });

  test.each([
    [{ keep: [true, false] }, "keep has shape [2]"],
    [{ keep: [0, 1, 2, 3, 4, 5] }, "keep[2]"],
    [{ keep: true }, "keep must be"],
    [{ samples: [5, 4] }, "samples[1]"],
    [{ samples: [0, 10_001] }, "samples[1]"],
    [{ samples: [-1, 4] }, "samples[0]"],
    [{ samples: 4 }, "samples must be"],
    [{ sample: [0, 1] }, '"sample"'],
    [{ samples: [0, 1], out: new Float64Array(6) }, "out must hold 6 float32"],
  ])("refuses %j", (options, message) => {
    const error = failureOf(() => flac.toArray(options));
    expect([error.code, error.message]).toEqual([
      "invalid_config",
      expect.stringContaining(message),
    ]);
  });
});

describe("get", () => {
  // Each value spells out its own coordinates.
  const coordinates = (i) => 100 * Math.floor(i / 18) + 10 * (Math.floor(i / 6) % 3) + (i % 6);
  const flac = FlacArray.from(arrayOf("int16", [2, 3, 6], coordinates));

  test.each([
    [[1, 2], [6], [120, 121, 122, 123, 124, 125]],
    [[null, -1, 0], [2], [20, 120]],
    [
      [0, slice(1, null), slice(1, 6, 2)],
      [2, 3],
      [11, 13, 15, 21, 23, 25],
    ],
    [
      [slice(null, null, -1), 0, slice(4, 0, -3)],
      [2, 2],
      [104, 101, 4, 1],
    ],
    [[1, 1, slice(null, null, -1)], [6], [115, 114, 113, 112, 111, 110]],
    [
      [1, { start: -99, stop: 1 }, { start: -2, stop: 99 }],
      [1, 2],
      [104, 105],
    ],
    [[1, 0, slice(2, 3, 9)], [1], [102]],
    [[null, slice(2, 1)], [2, 0, 6], []],
  ])("takes %j as NumPy does", (selection, shape, values) => {
    expect(flac.get(selection)).toMatchObject({ shape, data: Int16Array.from(values) });
  });

  test("gives a value for an integer on every axis, and everything for no indices", () => {
    expect(flac.get([1, 2, -1])).toBe(125);
    expect(flac.get()).toEqual(flac.toArray());
  });

  test.each([
    [[2], "selection[0]"],
    [[0, 0.5], "selection[1]"],
    [[0, 0, 0, 0], "at most 3"],
    [[{ step: 0 }], "step"],
    [[{ end: 1 }], '"end"'],
    [[Int32Array.of()], "selection[0]"],
    [[[0, 1]], "selection[0]"],
  ])("refuses %j", (selection, message) => {
    expect(failureOf(() => flac.get(selection)).message).toContain(message);
  });
});
