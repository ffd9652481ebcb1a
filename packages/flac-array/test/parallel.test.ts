import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { permuteAxes } from "@scicodecs/core/internal";
import { repositoryPath, scratchFolder, sha256 } from "@scicodecs/testing";
import { build } from "tsup";
import { afterAll, beforeAll, expect, test } from "vitest";
import * as zarr from "zarrita";
import { keeping, signal } from "./samples.js";

const [folder, remove] = scratchFolder();
afterAll(remove);
// Workers run a built script, so these tests use a build of the package.
let built: typeof import("../src/index.js");

beforeAll(async () => {
  writeFileSync(join(folder, "package.json"), '{"type":"module"}');
  await build({
    entry: ["index", "flac-array.worker"].map((name) =>
      repositoryPath("packages/flac-array/src", `${name}.ts`),
    ),
    outDir: folder,
    format: "esm",
    splitting: false,
    config: false,
    silent: true,
  });
  built = await import(pathToFileURL(join(folder, "index.js")).href);
});

const workers = 2;
const source = signal("float32", [5, 6, 50_000]);

test.each([
  [
    "long streams",
    source,
    { quanta: Array.from({ length: 5 }, (_, i) => new Array(6).fill(0.1 / (i + 1))) },
  ],
  ["many short streams", signal("float64", [9000, 5]), { precision: 3, level: 0 }],
  ["strided input", permuteAxes(signal("int64", [300, 7]), [1, 0]), {}],
  ["no streams", signal("uint8", [0, 7]), {}],
  ["no samples", signal("float32", [7, 0]), { quanta: 1 }],
])("workers give the same bytes and values for %s", async (_, array, options) => {
  const before = sha256(array.data);
  const serial = built.FlacArray.from(array, options);
  const parallel = await built.FlacArray.fromAsync(array, { ...options, workers });
  const values = await parallel.toArrayAsync({ workers });
  expect(sha256(parallel.toBytes())).toBe(sha256(serial.toBytes()));
  expect([values.shape, sha256(values.data)]).toEqual([array.shape, sha256(serial.toArray().data)]);
  expect(sha256(array.data)).toBe(before);
});

test("workers decode a selection into the caller's buffer", async () => {
  const flac = built.FlacArray.from(source, { quanta: 0.1 });
  const selection = { keep: keeping(30, [3, 29]), samples: [40_000, 40_100] };
  const out = new Float32Array(200);
  const values = await flac.toArrayAsync({ ...selection, out, workers });
  expect(values.data).toBe(out);
  expect(values).toEqual(flac.toArray(selection));
});

test("progress rises to 1, and an abort stops it", async () => {
  const fractions = [];
  const options = { quanta: 0.1, workers, onProgress: (fraction) => fractions.push(fraction) };
  const flac = await built.FlacArray.fromAsync(source, options);
  expect(fractions).toEqual([1 / 3, 2 / 3, 1]);
  const controller = new AbortController();
  const onProgress = () => controller.abort("enough");
  await expect(flac.toArrayAsync({ workers, signal: controller.signal, onProgress })).rejects.toBe(
    "enough",
  );
});

test("a worker names a bad value by its place in the whole array", async () => {
  const array = { ...source, data: source.data.with(-1, Number.NaN) };
  await expect(built.FlacArray.fromAsync(array, { quanta: 1, workers })).rejects.toMatchObject({
    code: "unsupported_data",
    message: expect.stringContaining("[4, 5, 49999] is NaN"),
  });
});

test("the Zarr codec runs on workers", async () => {
  built.register(zarr.registry, { workers });
  const values = signal("int16", [9, 100]);
  const codecs = [built.flacArrayCodec()];
  const array = await zarr.create(new Map(), {
    shape: [9, 100],
    chunkShape: [4, 64],
    dtype: "int16",
    codecs,
  });
  await zarr.set(array, null, values);
  expect(await zarr.get(array)).toEqual(values);
});
