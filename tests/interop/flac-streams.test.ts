import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bytesOf, contiguousStride, countValues, dataTypeOf } from "@scicodecs/core/internal";
import { python, readBytes, scratchFolder } from "@scicodecs/testing";
import { FileSystemStore } from "@zarrita/storage";
import { register } from "scicodecs";
import { afterAll, describe, expect, test } from "vitest";
import * as zarr from "zarrita";
import {
  chooseQuantisation,
  decodeFlac,
  encodeStream,
} from "../../packages/flac-array/src/stream/index.js";
import { randomFile } from "../../packages/flac-array/test/stream-builder.js";
import {
  decodeLike,
  SIGNALS,
  sameBits,
  signal,
} from "../../packages/flac-array/test/stream-samples.js";

const [folder, remove] = scratchFolder();
afterAll(remove);

const NAMES = Object.keys(SIGNALS);
const LEVELS = [0, 1, 2, 3, 4, 5, 6, 7, 8];
const RAW = ["--silent", "--force-raw-format", "--endian=little", "--sign=signed", "--stdout"];

function saved(name, view) {
  writeFileSync(join(folder, name), bytesOf(view));
  return join(folder, name);
}

const flac = (...options) =>
  execFileSync("flac", [...RAW, ...options], { stdio: "pipe", maxBuffer: 2 ** 26 });
const flacDecodes = (bytes) => flac("--decode", saved("stream.flac", bytes));

describe("the flac tool", () => {
  test.each(LEVELS)("decodes our streams of level %d", (level) => {
    NAMES.forEach((name, i) => {
      const length = [1, 15, 257, 4096, 9001][(i + level) % 5];
      for (const values of [
        signal(Int32Array, name, length, 2 ** (31 - 3 * level)),
        signal(BigInt64Array, name, length, 2 ** (63 - 7 * level)),
      ]) {
        expect(sameBits(flacDecodes(encodeStream(values, { level })), values), name).toBe(true);
      }
    });
  });

  test("decodes our frame numbers of several bytes", () => {
    const values = new Int32Array(2100 * 4096).map((_, i) => i >> 12);
    expect(sameBits(flacDecodes(encodeStream(values, { level: 0 })), values)).toBe(true);
  });

  test("agrees with the builder that the decoder's tests rely on", () => {
    for (let seed = 0; seed < 60; seed++) {
      const Values = [Int8Array, Int16Array, Int32Array][seed % 3];
      const channels = seed % 2 ? 2 : 1 + ((seed >> 1) % 8);
      const format = { bitDepth: 8 * Values.BYTES_PER_ELEMENT, channels, isVariable: seed % 4 > 1 };
      const { bytes, data } = randomFile(seed, format);
      expect(sameBits(flacDecodes(bytes), Values.from(data)), `seed ${seed}`).toBe(true);
    }
  });

  test.each(LEVELS)("writes files of level %d that we decode", (level) => {
    const channels = 1 + (level % 8);
    const values = signal(Int32Array, NAMES[level], 5000 * channels, 2 ** (31 - level));
    const format = [`--channels=${channels}`, "--bps=32", "--sample-rate=12345", "--lax"];
    const file = flac(`-${level}`, `--max-lpc-order=${4 * level}`, ...format, saved("raw", values));
    expect(sameBits(decodeFlac(file).data, values)).toBe(true);
  });
});

const FLACARRAY = `
import json, sys
import numpy as np
from flacarray import FlacArray
from flacarray.decompress import array_decompress
job = json.loads(sys.argv[1])
values = np.fromfile(job["values"], job["dataType"]).reshape(len(job["lengths"]), -1)
lengths = np.array(job["lengths"], "int64")
scales = {f"stream_{key}": np.array(job[key], values.dtype) for key in ("offsets", "gains") if key in job}
def decode(**span):
    streams = np.fromfile(job["streams"], "uint8")
    return array_decompress(streams, values.shape[1], np.cumsum(lengths) - lengths, lengths,
                            is_int64=values.itemsize == 8, **scales, **span)
whole = decode()
assert np.array_equal(decode(first_stream_sample=5000, last_stream_sample=8500), whole[:, 5000:8500])
whole.tofile(job["values"])
options = {"quanta": job["quanta"]} if scales else {}
print(json.dumps([FlacArray.from_array(values, level=level, **options).stream_nbytes.tolist()
                  for level in range(9)]))
`;

test.each([
  [Int32Array, 1e6],
  [BigInt64Array, 1e4],
  [BigInt64Array, 1e14],
  [Float32Array, 100, 3e-3],
  [Float64Array, 100, 3e-3],
  [Float64Array, 1e-18, 1e-35],
])("flacarray decodes our %o of size %d as we do, and is no smaller", (Values, size, quanta) => {
  const rows = NAMES.map((name) => signal(Values, name, 20000, size));
  const scales = rows.map((row) => quanta && chooseQuantisation(row, { quanta }));
  const encode = (level) =>
    rows.map((row, i) => encodeStream(row, { level, quantisation: scales[i] }));
  const streams = encode(5);
  const job = {
    dataType: dataTypeOf(rows[0]),
    values: saved("values", Buffer.concat(rows.map(bytesOf))),
    streams: saved("streams", Buffer.concat(streams)),
    lengths: streams.map((stream) => stream.length),
    offsets: quanta && scales.map(({ offset }) => offset),
    gains: quanta && scales.map(({ gain }) => gain),
    quanta,
  };
  const theirSizes = JSON.parse(python(FLACARRAY, job));
  const decoded = rows.map((row, i) => decodeLike(row, streams[i], { quantisation: scales[i] }));
  expect(sameBits(readBytes(job.values), Buffer.concat(decoded.map(bytesOf)))).toBe(true);
  if (!quanta) expect(rows.every((row, i) => sameBits(row, decoded[i]))).toBe(true);

  const larger = LEVELS.flatMap((level) =>
    encode(level)
      .map((stream, i) => ({ level, name: NAMES[i], ratio: stream.length / theirSizes[level][i] }))
      .filter(({ ratio }) => ratio > (level === 5 ? 1 : 1.01)),
  );
  expect(larger).toEqual([]);
});

test("flac-numcodecs reads the Zarr arrays that we write", async () => {
  register(zarr.registry);
  const cases = [
    { shape: [10000], chunks: [6000], compressor: { blocksize: 100, sample_rate: 30000 } },
    { shape: [9000, 2], chunks: [5000, 2], compressor: { level: 8 } },
    { shape: [20, 30, 7], chunks: [8, 30, 4], compressor: { level: 0 } },
  ];
  const paths = [];
  for (const { compressor, ...layout } of cases) {
    const path = join(folder, `${paths.length}.zarr`);
    const fields = { zarr_format: 2, dtype: "<i2", order: "C", fill_value: 0, filters: null };
    const metadata = { ...fields, ...layout, compressor: { id: "flac", ...compressor } };
    mkdirSync(path);
    writeFileSync(join(path, ".zarray"), JSON.stringify(metadata));
    const { shape } = layout;
    const data = signal(Int16Array, "noisyTone", countValues(shape), 2 ** 15);
    const array = await zarr.open.v2(new FileSystemStore(path), { kind: "array" });
    await zarr.set(array, null, { data, shape, stride: contiguousStride(shape) });
    paths.push([path, saved(`${paths.length}.raw`, data)]);
  }
  const source = `
import json, sys, flac_numcodecs, numpy as np, zarr
print(json.dumps([np.array_equal(zarr.open_array(store)[:].ravel(), np.fromfile(raw, "int16"))
                  for store, raw in json.loads(sys.argv[1])]))`;
  expect(JSON.parse(python(source, paths))).toEqual([true, true, true]);
});
