import { failureOf } from "@scicodecs/testing";
import fc from "fast-check";
import { afterEach, describe, expect, test } from "vitest";
import {
  allocate,
  checkArray,
  checkBytes,
  checkOptions,
  contiguousStride,
  contiguousValues,
  coordinatesOf,
  countValues,
  crc32c,
  getLimits,
  outputArray,
  permuteAxes,
  setLimits,
  subArray,
  valuesOf,
} from "../src/internal.js";

describe("checkArray", () => {
  const data = new Float32Array(6);

  test("fills in C-order strides and the data type", () => {
    expect(checkArray({ data, shape: [2, 3] })).toMatchObject({
      dataType: "float32",
      stride: [3, 1],
    });
    expect(checkArray({ data: Buffer.alloc(1), shape: [] }).dataType).toBe("uint8");
  });

  test.each([
    [{ data, shape: [2, 4] }, /shape \[2, 4\] has 8 values, but data has 6/],
    [{ data, shape: [5] }, /shape/],
    [{ data, shape: [2, "3"] }, /shape\[1\]/],
    [{ data, shape: [-2, -3] }, /shape\[0\]/],
    [{ data }, /shape/],
    [{ data, shape: [2, 3], stride: [4, 1] }, /needs 7 values/],
    [{ data, shape: [2, 3], stride: [1] }, /stride/],
    [{ data, shape: [2, 3], stride: [3, -1] }, /stride\[1\]/],
    [data, /\{ data, shape \}/],
  ])("names what is wrong with case %#", (array, message) => {
    expect(failureOf(() => checkArray(array))).toMatchObject({
      code: "invalid_config",
      message: expect.stringMatching(message),
    });
  });

  test("refuses plain arrays", () => {
    expect(failureOf(() => checkArray({ data: [1], shape: [1] })).code).toBe("unsupported_data");
  });
});

describe("strided copies", () => {
  test("agree with indexing, for any box and axis order", () => {
    const layouts = fc
      .array(fc.integer({ min: 1, max: 9 }), { minLength: 0, maxLength: 4 })
      .chain((shape) =>
        fc.record({
          shape: fc.constant(shape),
          start: fc.tuple(...shape.map((extent) => fc.oneof(fc.constant(0), fc.nat(extent - 1)))),
          order: fc.shuffledSubarray([...shape.keys()], { minLength: shape.length }),
          Values: fc.constantFrom(Uint8Array, Int16Array, Float32Array, Float64Array),
        }),
      );
    const property = fc.property(layouts, ({ shape, start, order, Values }) => {
      const data = Values.from({ length: countValues(shape) }, (_, i) => i);
      const whole = { data, shape, stride: contiguousStride(shape) };
      const box = shape.map((extent, axis) => extent - start[axis]);
      const view = permuteAxes(subArray(whole, start, box), order);
      const expected = Values.from({ length: countValues(box) }, (_, i) => {
        const at = coordinatesOf(i, view.shape);
        return view.data[at.reduce((sum, index, axis) => sum + index * view.stride[axis], 0)];
      });
      expect(contiguousValues(view)).toEqual(expected);
    });
    fc.assert(property, { seed: 2, numRuns: 300 });
  });

  test("keep a signalling NaN", () => {
    const data = new Float32Array(Uint32Array.of(0x7fa00001, 0, 0xffa00002).buffer);
    const copy = contiguousValues({ data, shape: [2], stride: [2] });
    expect([...new Uint32Array(copy.buffer)]).toEqual([0x7fa00001, 0xffa00002]);
  });
});

describe("bytes", () => {
  test("become values at any alignment", () => {
    expect([...valuesOf(Uint8Array.of(9, 1, 0, 2, 0).subarray(1), "int16")]).toEqual([1, 2]);
    expect(failureOf(() => valuesOf(new Uint8Array(3), "int16")).code).toBe("corrupt_data");
    expect(failureOf(() => checkBytes("zfp")).code).toBe("invalid_config");
  });

  test("have the CRC-32C of the standard check string, also in two parts", () => {
    const text = new TextEncoder().encode("123456789");
    expect(crc32c(text)).toBe(0xe3069283);
    expect(crc32c(text.subarray(4), crc32c(text.subarray(0, 4)))).toBe(0xe3069283);
  });
});

describe("limits", () => {
  const defaults = getLimits();
  afterEach(() => setLimits(defaults));

  test("stop an allocation, and say how to raise them", () => {
    setLimits({ maxArrayBytes: 80 });
    expect(allocate("float64", 10).length).toBe(10);
    expect(failureOf(() => allocate("float64", 11))).toMatchObject({
      code: "limit_exceeded",
      message: expect.stringContaining("setLimits"),
    });
  });

  test("also cover what the runtime refuses", () => {
    setLimits({ maxArrayBytes: 2 ** 53 - 1 });
    expect(failureOf(() => allocate("uint8", 2 ** 52)).code).toBe("limit_exceeded");
  });

  test("are checked", () => {
    expect(failureOf(() => setLimits({ maxBytes: 1 })).message).toContain('"maxBytes"');
    expect(failureOf(() => setLimits({ maxArrayBytes: "1" })).code).toBe("invalid_config");
  });
});

test("an unknown option is named, with the known ones", () => {
  expect(failureOf(() => checkOptions({ tolerence: 1 }, "options", ["tolerance"])).message).toBe(
    'unknown key "tolerence" in options; the keys are tolerance',
  );
});

test("`out` must have the exact type and length", () => {
  const out = new Int32Array(4);
  expect(outputArray(out, "int32", 4)).toBe(out);
  expect(failureOf(() => outputArray(out, "int32", 3)).code).toBe("invalid_config");
  expect(failureOf(() => outputArray(out, "float32", 4)).code).toBe("invalid_config");
});
