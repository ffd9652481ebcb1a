import { failureOf, sha256 } from "@scicodecs/testing";
import { describe, expect, test } from "vitest";
import { registerFilter, zfpFilter } from "../src/index.js";
import { bareH5wasm, freshH5wasm, NEWEST, OLDEST } from "./fresh.js";
import { damagedFixture, FIXTURE, INVERTED, invertingFilter, walk } from "./samples.js";

const wipe = (bytes) => bytes.fill(0);

function expectFailure(action, code, message) {
  const error = failureOf(action);
  expect(error.message).toMatch(message);
  expect(error.code).toBe(code);
}

/** Where a large block is allocated, which rises as anything below it leaks. */
function heapTop(module) {
  const address = module._malloc(2 ** 22);
  module._free(address);
  return address;
}

describe.each([NEWEST, OLDEST])("on %s", (build) => {
  test.each([
    ["readable/tolerance", 3, "[8, 8]", "zfp stream ends"],
    ["readable/squeezed", 7, "[0, 4, 1, 0, 5]", "zfp stream ends"],
    ["readable/fletcher32", 1, "[0, 8]", "a stored chunk is damaged"],
    ["others/gzip", 2, "[8, 0]", "a stored chunk is damaged"],
  ])("a damaged chunk of %s is named", async (path, chunk, origin, cause) => {
    const instance = await freshH5wasm(build);
    const damage = (bytes) => bytes.fill(0, 0, -1);
    const dataset = instance.open(damagedFixture(instance, path, chunk, damage)).get(path);
    const error = failureOf(() => dataset.value);
    expect(error.message).toContain(`dataset /${path}, chunk at ${origin}: `);
    expect(error.message).toContain(cause);
    expect(error.code).toBe("corrupt_data");
  });

  test("a slice fails only if it touches the damaged chunk", async () => {
    const instance = await freshH5wasm(build);
    const file = instance.open(damagedFixture(instance, "readable/tolerance", 3, wipe));
    const dataset = file.get("readable/tolerance");
    const strided = [
      [1, 10, 4],
      [2, 13, 9],
    ];
    expectFailure(() => dataset.slice(strided), "corrupt_data", /chunk at \[8, 8\]/);
    const rows = dataset.slice([[0, 8]]);
    expect(rows).toEqual(
      instance
        .open(FIXTURE)
        .get("readable/tolerance")
        .slice([[0, 8]]),
    );
    const virtual = /\/readable\/virtual \(from \/readable\/tolerance\)/;
    expectFailure(() => file.get("readable/virtual").value, "corrupt_data", virtual);
  });

  test("20 bytes that stand for a gigabyte are refused before any is allocated", async () => {
    const { open, module } = await freshH5wasm(build);
    const before = module.HEAPU8.length;
    const read = () =>
      open(FIXTURE)
        .get("others/boastful")
        .slice([[0, 1]]);
    expectFailure(read, "corrupt_data", /stream of 20 bytes ends before/);
    expect(module.HEAPU8.length).toBe(before);
  });

  test("every changed byte under Fletcher32 is caught", async () => {
    const instance = await freshH5wasm(build);
    for (let at = 0, length = 1; at < length; at++) {
      const bytes = damagedFixture(instance, "readable/fletcher32", 3, (chunk) => {
        length = chunk.length;
        chunk[at] ^= 0x10;
      });
      const file = instance.open(bytes);
      expect(failureOf(() => file.get("readable/fletcher32").value).code).toBe("corrupt_data");
      file.close();
    }
  });

  test("a filter that nobody installed is named, for reading and for writing", async () => {
    const { open, create } = await freshH5wasm(build);
    const file = open(FIXTURE, "a");
    const missing = /^dataset \/others\/lzf\S*: HDF5 filter 32000 \(LZF\) is not installed/;
    expectFailure(() => file.get("others/lzf").value, "unsupported_data", missing);
    expectFailure(() => file.get("others/lzf-strings").value, "unsupported_data", missing);
    const write = () => file.get("others/lzf").write_slice([], new BigInt64Array(256));
    expectFailure(write, "unsupported_data", missing);
    const settings = { name: "x", data: [1, 2], chunks: [2], compression_opts: [] };
    const sz3 = () => create().create_dataset({ ...settings, compression: 32024 });
    expectFailure(sz3, "unsupported_data", /filter 32024 \(SZ3\)/);
  });

  test.each([
    [(bytes) => bytes.subarray(1), "corrupt_data", /decoded 15 bytes, but the chunk has 16/],
    [() => new Uint8Array(17), "corrupt_data", /decoded 17 bytes/],
    [async (bytes) => bytes, "invalid_config", /synchronously/],
    [() => JSON.parse("{"), "corrupt_data", /the invert filter failed: .*JSON/],
  ])("a decoder that misbehaves is caught: %#", async (decode, code, message) => {
    const { h5wasm, create } = await bareH5wasm(build);
    await registerFilter(h5wasm, invertingFilter({ decode }));
    const data = new Int32Array(4);
    const dataset = create().create_dataset({ name: "x", data, chunks: [4], ...INVERTED });
    expectFailure(() => dataset.value, code, message);
  });

  // The larger is too large for HDF5's chunk cache, and so is written by another route.
  test.each([64, 2 ** 21 + 4])("a refused write leaves a chunk of %i as it was", async (length) => {
    const instance = await freshH5wasm(build);
    const file = instance.create();
    const data = new Float32Array(length).fill(7);
    const settings = { name: "x", data, chunks: [length], ...zfpFilter({ tolerance: 1 }) };
    const dataset = file.create_dataset(settings);
    const write = () => dataset.write_slice([[2, 4]], [5, Number.NaN]);
    expectFailure(write, "unsupported_data", /^dataset \/x: the value NaN at index \[3\]/);
    const back = (await freshH5wasm(build)).open(instance.finish(file)).get("x");
    expect(sha256(back.value)).toBe(sha256(data));
  });

  test("a refusal at resize throws", async () => {
    const { h5wasm, create } = await bareH5wasm(build);
    const encode = (bytes) => (bytes.includes(0) ? JSON.parse("{") : bytes);
    await registerFilter(h5wasm, invertingFilter({ encode, decode: (bytes) => bytes }));
    const settings = { name: "x", data: Uint8Array.of(1, 2, 3, 4), chunks: [4], maxshape: [null] };
    const dataset = create().create_dataset({ ...settings, ...INVERTED });
    expectFailure(() => dataset.resize([3]), "unsupported_data", /^dataset \/x: the invert/);
  });

  test.each(["flush", "close"])("a refusal at %s throws", async (step) => {
    const file = (await freshH5wasm(build)).create();
    const data = walk(Float32Array, 64);
    const dataset = file.create_dataset({
      name: "x",
      data,
      chunks: [64],
      ...zfpFilter({ rate: 8 }),
    });
    // From here on HDF5 keeps written chunks in its cache.
    dataset.refresh();
    dataset.write_slice([[3, 4]], [Number.NaN]);
    expectFailure(() => file[step](), "unsupported_data", /^dataset \/x: the value NaN/);
  });

  test("h5wasm's throwing handler gives way to ours, and stays active", async () => {
    const instance = await freshH5wasm(build);
    const file = instance.open(damagedFixture(instance, "readable/tolerance", 0, wipe));
    instance.module.activate_throwing_error_handler();
    expectFailure(() => file.get("readable/tolerance").value, "corrupt_data", /chunk at \[0, 0\]/);
    expect(() => new instance.h5wasm.File(instance.newPath(), "r")).toThrow(/HDF5-DIAG/);
  });

  test("after 10,000 failures the module works and has not grown", async () => {
    const instance = await freshH5wasm(build);
    const { module } = instance;
    const file = instance.open(FIXTURE, "a");
    const damaged = instance.open(damagedFixture(instance, "readable/tolerance", 0, wipe));
    const data = new Float32Array(64).fill(Number.NaN);
    const lossy = { data, chunks: [64], ...zfpFilter({ rate: 8 }) };
    const writable = file.create_dataset({ ...lossy, name: "x", data: walk(Float32Array, 64) });
    const [unreadable, lzf] = [damaged.get("readable/tolerance"), file.get("others/lzf")];
    const failures = [
      () => unreadable.slice([[0, 8]]),
      () => writable.write_slice([], data),
      () => file.create_dataset({ ...lossy, name: "y" }),
    ];
    const fail = (count) => {
      for (let i = 0; i < count; i++) failureOf(i % 50 ? failures[i % 3] : () => lzf.value);
      return [heapTop(module), module.HEAPU8.length, module.FS.streams.filter(Boolean).length];
    };
    const before = fail(200);
    expect(fail(10_000)).toEqual(before);
    const intact = damaged.get("readable/expert");
    expect(sha256(intact.value)).toBe(intact.attrs.sha256.value);
  });
});
