import { contiguousStride, contiguousValues, countValues } from "@scicodecs/core/internal";
import { fixturePath, readNpy, rejectionOf } from "@scicodecs/testing";
import { FileSystemStore } from "@zarrita/storage";
import { expect, test } from "vitest";
import * as zarr from "zarrita";
import { register } from "../src/register.js";
import { decodeFlac } from "../src/stream/index.js";
import { readMetadata } from "../src/stream/metadata.js";
import { signal } from "./stream-samples.js";

register(zarr.registry);

/** A Zarr v2 array of one chunk, in memory. */
async function written(shape, configuration = {}, changes = {}) {
  const compressor = { id: "flac", ...configuration };
  const metadata = { zarr_format: 2, shape, chunks: shape, dtype: "<i2", order: "C", compressor };
  const json = JSON.stringify({ ...metadata, fill_value: 0, filters: null, ...changes });
  const store = new Map([["/.zarray", new TextEncoder().encode(json)]]);
  const array = await zarr.open.v2(store, { kind: "array" });
  const Values = array.dtype === "int32" ? Int32Array : Int16Array;
  const data = signal(Values, "noisyTone", countValues(shape), 2 ** 15);
  await zarr.set(array, null, { data, shape, stride: contiguousStride(shape) });
  const key = `/${shape.map(() => 0).join(".")}`;
  return { array, data, store, key, chunk: store.get(key) };
}

test.each(["mono", "stereo", "flattened", "fortran"])("reads flac-numcodecs' %s", async (name) => {
  const array = await zarr.open(new FileSystemStore(fixturePath(`flac/${name}.zarr`)), {
    kind: "array",
  });
  expect(contiguousValues(await zarr.get(array))).toEqual(
    readNpy(fixturePath(`flac/${name}.npy`)).data,
  );
});

test.each([
  [[20001], 1],
  [[9001, 2], 2],
  [[300, 3], 1],
  [[5, 4, 2], 1],
  [[1, 2], 2],
])("writes shape %j as a 16-bit file of %d channels", async (shape, channels) => {
  const { array, data, chunk } = await written(shape);
  const expected = { shape: [data.length / channels, channels], bitDepth: 16, sampleRate: 48000 };
  expect(decodeFlac(chunk)).toEqual({ ...expected, data: Int32Array.from(data) });
  expect((await zarr.get(array)).data).toEqual(data);
});

test.each([
  [{ blocksize: 17, level: 0, tmpdir: null }, 17],
  [{ blocksize: 30000, sample_rate: 30000 }, 4608],
  [{ blocksize: 30000, sample_rate: 96000, level: 8 }, 16384],
])("follows the configuration %j", async (configuration, blockSize) => {
  const { array, data, chunk } = await written([40000, 2], configuration);
  const sampleRate = configuration.sample_rate ?? 48000;
  expect(readMetadata(chunk)).toMatchObject({ blockSize, sampleRate, totalSamples: 40000 });
  expect(Buffer.from((await zarr.get(array)).data.buffer).equals(Buffer.from(data.buffer))).toBe(
    true,
  );
});

test("works in Zarr v3", async () => {
  const codecs = [{ name: "numcodecs.flac", configuration: { level: 3 } }];
  const array = await zarr.create(new Map(), {
    shape: [70],
    chunkShape: [32],
    dtype: "int16",
    codecs,
  });
  const data = signal(Int16Array, "noise", 70, 2 ** 15);
  await zarr.set(array, null, { data, shape: [70], stride: [1] });
  expect((await zarr.get(array)).data).toEqual(data);
});

test.each([
  [{ levl: 5 }, {}, "invalid_config", "levl"],
  [{ level: "5" }, {}, "invalid_config", "level"],
  [{ blocksize: 5 }, {}, "invalid_config", "blocksize"],
  [{ sample_rate: -1 }, {}, "invalid_config", "sample_rate"],
  [{}, { dtype: "<i4" }, "unsupported_data", "int32"],
  [{}, { dtype: ">i2" }, "unsupported_data", "big-endian"],
  [{}, { order: "F" }, "unsupported_data", 'order "F"'],
])("refuses to write %j %j", async (configuration, changes, code, words) => {
  const error = await rejectionOf(written([10, 3], configuration, changes));
  expect(error.code).toBe(code);
  expect(error.message).toMatch(words);
});

test("refuses a chunk of another size", async () => {
  const { array, store, key } = await written([31]);
  for (const shape of [[30], [32], [15, 2]]) {
    store.set(key, (await written(shape)).chunk);
    expect((await rejectionOf(zarr.get(array))).code).toBe("corrupt_data");
  }
});
