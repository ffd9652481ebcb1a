import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { largestError, python, repositoryPath, scratchFolder } from "@scicodecs/testing";
import { FileSystemStore } from "@zarrita/storage";
import h5wasm from "h5wasm/node";
import { register } from "scicodecs";
import { flacArrayFilter, installFilters } from "scicodecs/h5wasm";
import { flacArrayCodec, zfpCodec } from "scicodecs/zarr";
import { afterAll, expect, test } from "vitest";
import * as zarr from "zarrita";

register(zarr.registry);
const [folder, remove] = scratchFolder();
afterAll(remove);

const page = readFileSync(repositoryPath("docs/python.md"), "utf8");

/** Runs the Python example under a heading of the manual, as a script in the scratch folder. */
function runExample(heading) {
  const [, source] = page.split(`\n## ${heading}\n`)[1].match(/```python\n(.*?)```/s);
  const script = join(folder, "example.py");
  writeFileSync(script, source);
  return execFileSync(process.env.SCICODECS_PYTHON, [script], { cwd: folder, encoding: "utf8" });
}

async function read(name) {
  return zarr.get(await zarr.open(new FileSystemStore(join(folder, name)), { kind: "array" }));
}

const parseNumbers = (text) => text.trim().split(" ").map(Number);
const PRINT = `print(*(str(x).replace("inf", "Infinity") for x in values.ravel().tolist()))`;

test("we read the manual's masked array", async () => {
  runExample("Writing");
  const { data } = await read("temperature.zarr");
  expect(data.every((x, i) => (i % 70 < 9 ? Number.isNaN(x) : Math.abs(x - 280.5) < 0.51))).toBe(
    true,
  );
  expect(data.length).toBe(3500);
});

test("xarray opens a store that we wrote", async () => {
  const path = join(folder, "ocean.zarr");
  const group = await zarr.create(new FileSystemStore(path));
  const sst = Float32Array.from({ length: 648 }, (_, i) => (i % 36 < 5 ? NaN : 280 + i / 50));
  const lat = Float64Array.from({ length: 18 }, (_, i) => 10 * i - 85);
  const lon = Int32Array.from({ length: 36 }, (_, i) => 10 * i);
  for (const [name, data, dtype, dimensionNames, codec] of [
    ["sst", sst, "float32", ["lat", "lon"], zfpCodec({ tolerance: 0.01, masked: true })],
    ["lat", lat, "float64", ["lat"], zfpCodec()],
    ["lon", lon, "int32", ["lon"], flacArrayCodec()],
  ]) {
    const [shape, stride] =
      name === "sst"
        ? [
            [18, 36],
            [36, 1],
          ]
        : [[data.length], [1]];
    const array = await zarr.create(group.resolve(name), {
      shape,
      chunkShape: shape.map(() => 16),
      dtype,
      fillValue: name === "lon" ? 0 : Number.NaN,
      dimensionNames,
      codecs: [codec],
    });
    await zarr.set(array, null, { data, shape, stride });
  }

  const source = `
import json, sys, xarray
ocean = xarray.open_zarr(json.loads(sys.argv[1]), consolidated=False)
values = ocean.sst.sel(lat=-65, lon=slice(30, 200)).values
${PRINT}`;
  const selected = parseNumbers(python(source, path));
  expect(largestError(sst.subarray(75, 93), selected)).toBeLessThanOrEqual(0.01);
  const sea = sst.filter(Number.isFinite);
  const mean = sea.reduce((a, b) => a + b) / sea.length;
  expect(Number(runExample("xarray"))).toBeCloseTo(mean, 2);
});

test("we read a store that a dask.distributed cluster wrote", async () => {
  runExample("Data too large for one machine");
  const { data, shape } = await read("timestreams.zarr");
  expect(shape).toEqual([8, 50_000]);
  const expected = Float64Array.from(data, (_, i) => Math.sin(i / 100));
  expect(largestError(expected, data)).toBeLessThanOrEqual(0.5e-6 + 1e-15);
});

test("our package reads HDF5 datasets that use the flac-array filter", async () => {
  await installFilters(h5wasm);
  const path = join(folder, "detectors.h5");
  const file = new h5wasm.File(path, "w");
  const wave = Array.from({ length: 500 }, (_, i) => (i % 97 ? 90 * Math.sin(i / 9) : NaN));
  const datasets = [
    ["signal", Float32Array.from(wave), { quanta: 0.01 }],
    ["fine", Float64Array.from(wave), { precision: 6 }],
    ["counts", Int16Array.from(wave), {}],
    ["unsigned", Uint32Array.from(wave), { level: 0 }],
  ];
  for (const [name, data, options] of datasets) {
    file.create_dataset({
      name,
      data,
      shape: [5, 100],
      chunks: [2, 64],
      ...flacArrayFilter(options),
    });
  }
  file.close();

  const source = `
import json, sys, dask.array, h5py, scicodecs
path, names = json.loads(sys.argv[1])
with h5py.File(path) as file:
    for name in names:
        values = dask.array.from_array(scicodecs.FlacArrayDataset(file[name])).compute()
        ${PRINT}`;
  const lines = python(source, [path, datasets.map(([name]) => name)]).split("\n");
  const reopened = new h5wasm.File(path, "r");
  datasets.forEach(([name, data], i) => {
    expect(largestError(data, parseNumbers(lines[i])), name).toBeLessThanOrEqual(0.00501);
    expect(parseNumbers(lines[i]), name).toEqual([...reopened.get(name).value]);
  });
  reopened.close();
  expect(runExample("HDF5")).toContain("(5, 100)");
});
