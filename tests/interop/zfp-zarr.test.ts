import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { contiguousStride, contiguousValues } from "@scicodecs/core/internal";
import { largestError, python, readNpy, scratchFolder } from "@scicodecs/testing";
import { FileSystemStore } from "@zarrita/storage";
import { register } from "scicodecs";
import { afterAll, expect, test } from "vitest";
import * as zarr from "zarrita";

register(zarr.registry);
const [folder, remove] = scratchFolder();
afterAll(remove);

const shape = [9, 10, 11];
const chunkShape = [8, 7, 6];
const data = Float32Array.from({ length: 990 }, (_, i) => 280 + 10 * Math.sin(i / 9));
const source = { data, shape, stride: contiguousStride(shape) };

async function createV3(path, codecs, fillValue) {
  return zarr.create(new FileSystemStore(path), {
    shape,
    chunkShape,
    dtype: "float32",
    codecs,
    fillValue,
  });
}

async function createV2(path, compressor, fillValue, order = "C") {
  const fill_value = Number.isNaN(fillValue) ? "NaN" : fillValue;
  const metadata = { zarr_format: 2, shape, chunks: chunkShape, dtype: "<f4", filters: null };
  mkdirSync(path);
  writeFileSync(
    join(path, ".zarray"),
    JSON.stringify({ ...metadata, compressor, fill_value, order }),
  );
  return zarr.open(new FileSystemStore(path), { kind: "array" });
}

test("zarr-python reads what we write in its dialects, padded edges included", async () => {
  const zfpy = { name: "numcodecs.zfpy", configuration: { mode: 4, tolerance: 0.01 } };
  const transpose = { name: "transpose", configuration: { order: [2, 0, 1] } };
  const imagecodecs = { id: "imagecodecs_zfp", mode: 4, level: 1 };
  const headerless = { ...imagecodecs, header: false, shape: chunkShape, dtype: "<f4" };
  const writers = [NaN, 9.96921e36, 0].flatMap((fill) => [
    [0.01, (path) => createV3(path, [zfpy], fill)],
    [0.01, (path) => createV3(path, [transpose, zfpy, { name: "crc32c" }], fill)],
    [0.01, (path) => createV2(path, { id: "zfpy", mode: 4, tolerance: 0.01 }, fill)],
    [0.01, (path) => createV2(path, { id: "zfpy", mode: 4, tolerance: 0.01 }, fill, "F")],
    [0, (path) => createV2(path, { id: "zfpy" }, fill)],
    [1, (path) => createV2(path, imagecodecs, fill)],
    [1, (path) => createV2(path, headerless, fill)],
  ]);
  const cases = [];
  for (const [tolerance, create] of writers) {
    const path = join(folder, `dialect-${cases.length}`);
    const array = await create(path);
    await zarr.set(array, null, source);
    cases.push({ path, tolerance, ours: contiguousValues(await zarr.get(array)) });
  }
  python(
    `
import json, sys, imagecodecs.numcodecs, numpy, zarr
imagecodecs.numcodecs.register_codecs(verbose=False)
for path in json.loads(sys.argv[1]):
    numpy.save(path + ".npy", zarr.open_array(path)[:])`,
    cases.map(({ path }) => path),
  );
  for (const { path, tolerance, ours } of cases) {
    const theirs = readNpy(`${path}.npy`).data;
    expect(theirs, path).toEqual(ours);
    expect(largestError(data, theirs), path).toBeLessThanOrEqual(tolerance);
  }
});

test.each([NaN, 9.96921e36])("libzfp reads a `zfp` edge chunk padded with %d", async (fill) => {
  const path = join(folder, `registered-${fill}`);
  const codec = { name: "zfp", configuration: { mode: "fixed_accuracy", tolerance: 0.01 } };
  const array = await createV3(path, [codec], fill);
  await zarr.set(array, null, source);
  python(
    `
import json, sys, numpy, zfpy
path = json.loads(sys.argv[1])
chunk = open(path + "/c/0/1/1", "rb").read()
values = zfpy._decompress(chunk, zfpy.type_float, (8, 7, 6), tolerance=0.01)
numpy.save(path + ".npy", values[:, :3, :5])`,
    path,
  );
  const ours = await zarr.get(array, [zarr.slice(0, 8), zarr.slice(7, 10), zarr.slice(6, 11)]);
  expect(readNpy(`${path}.npy`).data).toEqual(ours.data);
});
