import { failureOf, fixturePath, readBytes } from "@scicodecs/testing";
import { expect, test } from "vitest";
import { formatNpy, formatNpyHeader, parseNpy, parseNpyHeader } from "../src/index.js";

const saved = (name) => readBytes(fixturePath("npy", `${name}.npy`));
const ramp = Array.from({ length: 24 }, (_, i) => i);

test.each(["version1", "version2", "version3", "fortran", "big-endian", "fortran-big-endian"])(
  "NumPy's %s file gives its values in C order",
  (name) => {
    const { data, shape } = parseNpy(saved(name));
    expect(shape).toEqual([2, 3, 4]);
    expect(data).toEqual(Float32Array.from(ramp));
  },
);

test("what we write is what NumPy writes", () => {
  const bytes = formatNpy({ data: Float32Array.from(ramp), shape: [2, 3, 4] });
  expect(bytes).toEqual(saved("version1"));
  expect(formatNpy({ data: BigInt64Array.of(-5n), shape: [] })).toEqual(saved("scalar"));
  expect(formatNpyHeader("bool", [3])).toEqual(saved("bool").subarray(0, -3));
});

test("booleans are read as bytes, and marked", () => {
  expect(parseNpyHeader(saved("bool")).isBool).toBe(true);
  expect(parseNpy(saved("bool")).data).toEqual(Uint8Array.of(1, 0, 1));
});

test.each([
  ["complex", "<c8"],
  ["records", "records"],
])("a file of %s is refused by its type", (name, named) => {
  const error = failureOf(() => parseNpy(saved(name)));
  expect([error.code, error.message]).toEqual(["unsupported_data", expect.stringContaining(named)]);
});

test("every truncation is refused, and so is a future version", () => {
  const whole = saved("version2");
  for (let length = 0; length < whole.length; length++) {
    expect(failureOf(() => parseNpy(whole.slice(0, length))).code).toBe("corrupt_data");
  }
  expect(failureOf(() => parseNpy(whole.with(6, 4))).code).toBe("unsupported_version");
});
