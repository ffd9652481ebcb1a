import {
  bytesOf,
  bytesPerValue,
  countValues,
  kernelMemoryBytes,
  valuesOf,
} from "@scicodecs/core/internal";
import { failureOf, sha256 } from "@scicodecs/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { floatpred } from "../src/index.js";

/** TIFF Technical Note 3, one byte at a time. */
function plainly(bytes, width, count, step) {
  const planes = bytes.map((_, i) => {
    const inRow = i % (count * width);
    return bytes[i - inRow + (inRow % count) * width + width - 1 - Math.floor(inRow / count)];
  });
  return planes.map((byte, i) => (i % (count * width) < step ? byte : byte - planes[i - step]));
}

/** The values are arbitrary bits, so NaNs with payloads are among them. */
function check(dataType, shape, axis, dist) {
  const width = bytesPerValue(dataType);
  const bytes = new Uint8Array(countValues(shape) * width).map(
    (_, i) => Math.imul(i * i + i, 0x9e3779b1) >>> 24,
  );
  const coded = floatpred.encode({ data: valuesOf(bytes, dataType), shape }, { axis, dist });
  const step = axis === -2 ? dist * shape.at(-1) : dist;
  expect(sha256(coded)).toBe(sha256(plainly(bytes, width, countValues(shape.slice(axis)), step)));
  expect(sha256(floatpred.decode(coded, { dataType, shape, axis, dist }).data)).toBe(sha256(bytes));
}

test("every layout gives the bytes of the plain form, and every bit back", () => {
  const types = fc.constantFrom("float32", "float64", "uint16", "uint8");
  const shapes = fc.array(fc.nat(20), { minLength: 2, maxLength: 3 });
  fc.assert(
    fc.property(types, shapes, fc.constantFrom(-1, -2), fc.constantFrom(1, 2, 4), (...drawn) => {
      const [dataType, shape, axis, dist] = drawn;
      check(dataType, shape.with(axis, shape.at(axis) * dist), axis, dist);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test.each([
  ["float32", [300, 201], -1, 1],
  ["float64", [2, 20_002], -1, 2],
  ["float32", [9000, 3], -2, 1],
  ["float32", [40, 1000], -2, 4],
  ["uint16", [3, 70_001], -2, 1],
])("%s of shape %j goes through in slabs", (...layout) => {
  check(...layout);
  expect(kernelMemoryBytes()).toBeLessThan(2 ** 19);
});

test("it writes what imagecodecs does", () => {
  const data = Float32Array.of(1.1, 2.1, 3.1, 4.1);
  expect(Buffer.from(floatpred.encode({ data, shape: [4] })).toString("hex")).toBe(
    "3f0100004c7a403d499a00cd9a9900cd",
  );
});

test("any other length is refused, before anything is allocated", () => {
  const coded = bytesOf(new Float32Array(7));
  for (const shape of [[6], [8], [2 ** 40]]) {
    const failure = failureOf(() => floatpred.decode(coded, { dataType: "float32", shape }));
    expect(failure.code).toBe("corrupt_data");
  }
});

test.each([
  [{ axis: 0 }, /axis must be one of -1, -2, 2, 1/],
  [{ dist: 3 }, /dist must be one of/],
  [{ dist: 2 }, /a divisor of axis 2/],
  [{ distance: 1 }, /unknown key/],
])("%j is refused", (options, message) => {
  const array = { data: new Float32Array(12), shape: [2, 2, 3] };
  expect(failureOf(() => floatpred.encode(array, options)).message).toMatch(message);
});
