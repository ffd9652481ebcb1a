import { readFileSync } from "node:fs";
import {
  corpusEntries,
  corpusPath,
  fixturePath,
  hasCorpus,
  readBytes,
  readNpy,
} from "@scicodecs/testing";
import { zfp } from "@scicodecs/zfp";
import { describe, expect, test } from "vitest";
import { ourResult } from "./reference-cases.js";
import { sample } from "./samples.js";

const cases = JSON.parse(readFileSync(fixturePath("zfp/checksums.json"), "utf8"));

describe.each(["float32", "float64", "int32", "int64"])("%s", (dataType) => {
  test.each([1, 2, 3, 4])("in %i-D has libzfp's bytes and values in every mode", (rank) => {
    const rows = cases.filter(([type, shape]) => type === dataType && shape.length === rank);
    expect(rows.length).toBe(65);
    expect(rows.map(ourResult)).toEqual(rows);
  });
});

test.each([
  ["line_reversible", "int64", { reversible: true }],
  ["plane_rate", "float64", { rate: 11.5 }],
  ["volume_tolerance", "float32", { tolerance: 2 ** -7 }],
  ["series_precision", "int32", { precision: 20 }],
])("zfpy's %s.zfp is read and written", (name, dataType, mode) => {
  const bytes = readBytes(fixturePath("zfp", `${name}.zfp`));
  const expected = readNpy(fixturePath("zfp", `${name}.npy`));
  const { shape } = expected;
  expect(zfp.readHeader(bytes)).toEqual({ dataType, shape, mode, headerBits: 96 });
  expect(zfp.decompress(bytes)).toEqual({
    ...expected,
    bytesRead: bytes.length,
    bitsRead: expect.any(Number),
  });
  expect(zfp.compress(sample(dataType, shape, "smooth", 1), mode)).toEqual(bytes);
});

test.skipIf(!hasCorpus)("the corpus's streams decode to their expected values", () => {
  const streams = corpusEntries("interop/zfp-raw").filter(({ path }) => path.endsWith(".zfp"));
  expect(streams.length).toBeGreaterThan(0);
  for (const { path, expected } of streams) {
    expect(zfp.decompress(readBytes(corpusPath(path)))).toMatchObject(
      readNpy(corpusPath(expected.npy)),
    );
  }
});
