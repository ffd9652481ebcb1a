import { bytesOf } from "@scicodecs/core/internal";
import { failureOf } from "@scicodecs/testing";
import { expect, test } from "vitest";
import { zfpFilter } from "../src/hdf5/arguments.js";
import { filter } from "../src/hdf5/filter.js";

const chunk = {
  shape: [6, 1, 7],
  dataType: "float64",
  elementSize: 8,
  bigEndian: false,
  first: true,
  byteLength: 336,
};
const values = bytesOf(Float64Array.from({ length: 42 }, (_, i) => Math.sin(i)));
const storedFor = (mode) => filter.setLocal(zfpFilter(mode).compression_opts, chunk);

test.each([{}, { tolerance: 0.01 }, { rate: 7.3 }, { precision: 12 }])(
  "every truncation of a chunk is refused in mode %j",
  (mode) => {
    const stored = storedFor(mode);
    const stream = filter.encode(values, stored, chunk);
    for (let length = 0; length < stream.length; length++) {
      const error = failureOf(() => filter.decode(stream.subarray(0, length), stored, chunk));
      expect(error.code).toBe("corrupt_data");
    }
  },
);

test("parameters that are cut short, or are another dataset's, are refused", () => {
  const stored = storedFor({});
  const stream = filter.encode(values, stored, chunk);
  const cases = [
    ...stored.map((_, length) => [stored.slice(0, length), chunk]),
    [stored, { ...chunk, shape: [6, 8] }],
    [stored, { ...chunk, dataType: "int64" }],
  ];
  for (const [cdValues, other] of cases) {
    expect(failureOf(() => filter.decode(stream, cdValues, other)).code).toBe("corrupt_data");
  }
});

test("a big-endian machine's dataset is written with the same stream", () => {
  const reversed = (bytes, width) => bytes.map((_, at) => bytes[at ^ (width - 1)]);
  const [version, ...header] = storedFor({ tolerance: 0.01 });
  const swapped = new Uint32Array(reversed(bytesOf(Uint32Array.from(header)), 4).buffer);
  const bigEndian = { ...chunk, bigEndian: true };
  expect(filter.encode(reversed(values, 8), [version, ...swapped], bigEndian)).toEqual(
    filter.encode(values, [version, ...header], chunk),
  );
});
