// The built package on real worker threads.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { allocate, contiguousStride, countValues } from "@scicodecs/core/internal";
import { largestError, scratchFolder, sha256 } from "@scicodecs/testing";
import { afterAll, describe, expect, test, vi } from "vitest";
import * as zarr from "zarrita";
import { copyPackage } from "./built-package.js";

const [folder, remove] = scratchFolder();
afterAll(remove);
copyPackage(folder);
const entry = pathToFileURL(join(folder, "dist/index.js")).href;
const { CodecError, register, zfp } = await import(entry);

const threads = [];
process.on("worker", (worker) => threads.push(worker));
const workers = 2;

function waves(dataType, shape) {
  const data = allocate(dataType, countValues(shape));
  const convert = dataType.endsWith("int64") ? (value) => BigInt(Math.round(value)) : Number;
  for (let i = 0; i < data.length; i++) data[i] = convert(60 + 50 * Math.sin(i / 41) + (i % 7) / 9);
  return { data, shape, stride: contiguousStride(shape) };
}

const summary = (result) => ({ ...result, data: sha256(result.data) });

async function expectSameFailure(promise, action) {
  const error = await promise.catch((thrown) => thrown);
  expect(error).toBeInstanceOf(CodecError);
  expect(action).toThrow(expect.objectContaining({ code: error.code, message: error.message }));
  return error;
}

const MODES = [
  {},
  { rate: 8 },
  { rate: 7.27, wordBits: 8 },
  { rate: 34 },
  { tolerance: 40 },
  { precision: 13 },
  { expert: { minbits: 30, maxbits: 201, maxprec: 40, minexp: -20 } },
];

describe("the asynchronous forms of zfp", () => {
  test.each([
    ["float32", [1_200_003]],
    ["float64", [701, 999]],
    ["int32", [6, 270_001]],
    ["float32", [70, 131, 133]],
    ["uint16", [5, 450, 451]],
    ["int64", [9, 30, 41, 57]],
    ["float32", [5, 6, 9, 9001]],
  ])("%s %j: every mode gives what one thread gives", async (dataType, shape) => {
    const array = waves(dataType, shape);
    const header = shape.length < 4 || shape[3] <= 4096;
    for (const { wordBits, ...mode } of MODES) {
      const expected = zfp.compress(array, { ...mode, header, wordBits });
      const onProgress = vi.fn();
      const options = { ...mode, header, wordBits, workers, onProgress };
      const bytes = await zfp.compressAsync(array, options);
      expect([sha256(bytes), bytes.buffer.byteLength]).toEqual([sha256(expected), expected.length]);
      expect(onProgress.mock.calls.length).toBeGreaterThan(2);
      expect(onProgress).toHaveBeenLastCalledWith(1);

      const layout = header ? { dataType } : { dataType, shape, header, ...mode };
      expect(summary(await zfp.decompressAsync(bytes, { ...layout, workers }))).toEqual(
        summary(zfp.decompress(expected, layout)),
      );
      expect(sha256(bytes)).toBe(sha256(expected));
    }
    expect(array.data.length).toBe(countValues(shape));
  });

  const field = waves("float32", [100, 110, 120]);

  test.each([
    { shape: [120, 110, 100], stride: [1, 120, 13200] },
    { shape: [110, 100, 120], stride: [120, 13200, 1] },
    { shape: [99, 107, 59], stride: [13200, 120, 2] },
    { shape: [150, 110, 120], stride: [0, 120, 1] },
    { shape: [], stride: [] },
    { shape: [3, 0], stride: [0, 1] },
  ])("a view of %j gives the same bytes and values", async (view) => {
    const array = { ...view, data: field.data };
    const options = { tolerance: 0.01, header: false };
    const bytes = await zfp.compressAsync(array, { ...options, workers });
    expect(sha256(bytes)).toBe(sha256(zfp.compress(array, options)));
    const layout = { ...options, shape: view.shape, dataType: "float32" };
    expect(summary(await zfp.decompressAsync(bytes, { ...layout, workers }))).toEqual(
      summary(zfp.decompress(bytes, layout)),
    );
  });

  test.each([{ rate: 5.1 }, { tolerance: 0.1 }])("%j decodes over its own bytes", async (mode) => {
    const bytes = zfp.compress(field, mode);
    const out = new Float32Array(field.data.length);
    const inside = new Uint8Array(out.buffer, 1_000_001, bytes.length);
    inside.set(bytes);
    expect((await zfp.decompressAsync(inside, { out, workers })).data).toBe(out);
    expect(sha256(out)).toBe(sha256(zfp.decompress(bytes).data));
  });

  test.each([
    [{ rate: 8 }, { 1319999: NaN }, "[99, 109, 119]"],
    [{ rate: 8 }, { 500000: Infinity, 530000: NaN, 1100000: NaN }, "Infinity"],
    [{ tolerance: 1e-3 }, { 700000: 1e30, 900000: NaN }, "tolerance"],
    [{ rate: 0.01 }, {}, "too low"],
    [{ expert: { minbits: 1, maxbits: 5, maxprec: 64, minexp: 0 } }, {}, "too low"],
  ])("%j with %o fails as on one thread", async (mode, changes, words) => {
    const array = { ...field, data: Object.assign(field.data.slice(), changes) };
    const error = await expectSameFailure(zfp.compressAsync(array, { ...mode, workers }), () =>
      zfp.compress(array, mode),
    );
    expect(error.message).toContain(words);
  });

  test.each([{ rate: 8 }, { tolerance: 0.1 }])("a cut stream of %j is corrupt", async (mode) => {
    const bytes = zfp.compress(field, { ...mode, wordBits: 8 });
    for (const length of [5, 100, bytes.length >> 1, bytes.length - 1]) {
      const cut = bytes.subarray(0, length);
      const failing = zfp.decompressAsync(cut, { workers });
      expect((await expectSameFailure(failing, () => zfp.decompress(cut))).code).toBe(
        "corrupt_data",
      );
    }
  });

  test.each([{ rate: 8 }, {}])("after an abort of %j, nothing more is written", async (mode) => {
    const abortAtFirstPiece = () => {
      const controller = new AbortController();
      return { workers, signal: controller.signal, onProgress: () => controller.abort("enough") };
    };
    await expect(zfp.compressAsync(field, { ...mode, ...abortAtFirstPiece() })).rejects.toBe(
      "enough",
    );
    const bytes = zfp.compress(field, mode);
    const out = new Float32Array(field.data.length);
    await expect(zfp.decompressAsync(bytes, { out, ...abortAtFirstPiece() })).rejects.toBe(
      "enough",
    );
    const atAbort = sha256(out);
    await zfp.decompressAsync(bytes, { workers });
    expect(sha256(out)).toBe(atAbort);
    expect(out).toContain(0);
  });

  test("a worker that is killed rejects the call, and the next call works", async () => {
    const large = { ...field, shape: [4000, 110, 120], stride: [0, 120, 1] };
    const onProgress = vi.fn().mockImplementationOnce(() => {
      for (const thread of threads) thread.terminate();
    });
    await expect(zfp.compressAsync(large, { rate: 8, workers, onProgress })).rejects.toMatchObject({
      code: "limit_exceeded",
    });
    await Promise.all(threads.map((thread) => thread.terminate()));
    await new Promise(setImmediate);
    expect(sha256(await zfp.compressAsync(field, { workers }))).toBe(sha256(zfp.compress(field)));
  });
});

describe.each([
  ["zfp", { mode: "fixed_accuracy", tolerance: 0.01 }],
  ["flac-array", { format: "1", quanta: 0.01 }],
  ["numcodecs.pcodec", { level: 8 }],
])("register with workers: %s", (name, configuration) => {
  const source = waves("float32", [20, 33, 100]);

  async function write(options, array = source) {
    register(zarr.registry, options);
    const store = new Map();
    const codecs = [{ name, configuration }];
    const metadata = { shape: source.shape, chunkShape: [8, 16, 64], dtype: "float32", codecs };
    await zarr.set(await zarr.create(store, metadata), null, array);
    return store;
  }

  test("stores the same chunks, on other threads, and reads them back", async () => {
    const before = threads.length;
    const expected = await write({});
    expect(threads.length).toBe(before);
    const store = await write({ workers: 3 });
    expect(threads.length).toBe(before + 3);
    const { data } = await zarr.get(await zarr.open(store, { kind: "array" }));
    expect(largestError(source.data, data)).toBeLessThanOrEqual(0.01);
    const digests = (map) => new Map([...map].map(([key, bytes]) => [key, sha256(bytes)]));
    expect(digests(store)).toEqual(digests(expected));
  });

  test("brings a damaged chunk's error back", async () => {
    const store = await write({ workers: 3 });
    store.set("/c/0/0/0", store.get("/c/0/0/0").slice(0, 50));
    const error = await zarr
      .get(await zarr.open(store, { kind: "array" }))
      .catch((thrown) => thrown);
    expect(error.cause).toBeInstanceOf(CodecError);
    expect(error.cause.code).toBe("corrupt_data");
  });
});

test("Node waits for a call, and exits while the workers are still idle", () => {
  const program = `
    import { zfp } from ${JSON.stringify(entry)};
    let [started, exits] = [0, 0];
    process.on("worker", (worker) => (started++, worker.on("exit", () => exits++)));
    process.on("beforeExit", () => console.log([started, exits].join()));
    const array = { data: new Float32Array(3e6).fill(42), shape: [3e6] };
    zfp.compressAsync(array, { workers: 2 })
      .then((bytes) => zfp.decompressAsync(bytes, { workers: 2 }))
      .then(({ data }) => console.log(String(data.at(-1))));`;
  const output = execFileSync(process.execPath, ["--input-type=module", "-e", program]);
  expect(String(output)).toBe("42\n2,0\n");
});
