import { expect, test } from "vitest";
import { field, nodesOf, reportedError, saveNpy, succeed, useFolders } from "./command.js";

const newFolder = useFolders();

test("each row is what convert gives with that row's flags", async () => {
  const at = newFolder();
  saveNpy(at("in.npy"), field([12, 20, 30]));
  const { results } = JSON.parse((await succeed("try", at("in.npy"), "--json")).out);
  expect(results.map(({ codec }) => codec)).toEqual(
    expect.arrayContaining(["zfp", "flac-array", "gzip"]),
  );
  for (const { flags, ratio, largestError, encodeSpeed, decodeSpeed } of results) {
    const result = await succeed("convert", at("in.npy"), at("a.zarr"), "-f", ...flags.split(" "));
    expect((await nodesOf(at("a.zarr")))["/"].ratio).toBe(ratio);
    expect(Math.abs(reportedError(result) - largestError)).toBeLessThanOrEqual(largestError / 100);
    expect(Math.min(encodeSpeed, decodeSpeed)).toBeGreaterThan(0);
  }
});

test("with missing values, it offers only what keeps them", async () => {
  const array = field([30, 30]);
  array.data[17] = Number.NaN;
  const { out } = await succeed("try", saveNpy(newFolder()("in.npy"), array), "--tolerance", "0.5");
  expect(out).toMatch("1 missing value");
  expect(out).toMatch(/--codec zfp-masked --tolerance 0.5 +\d/);
  expect(out).toMatch(/--codec flac-array --quanta 1 +\d/);
  expect(out).not.toMatch(/--codec zfp --tolerance|refused/);
});
