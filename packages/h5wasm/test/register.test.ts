import { readdirSync } from "node:fs";
import { getLimits, setLimits } from "@scicodecs/core";
import { failureOf, rejectionOf, scratchFolder, sha256 } from "@scicodecs/testing";
import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { installFilters, loadFilter, registerFilter, zfpFilter } from "../src/index.js";
import { installListedFilters } from "../src/internal.js";
import { BUILDS, bareH5wasm, freshH5wasm } from "./fresh.js";
import { FIXTURE, INVERTED, invertingFilter, walk } from "./samples.js";

describe.each(BUILDS)("on %s", (build) => {
  test("a JavaScript codec becomes a filter, and no file or global is left behind", async () => {
    const { h5wasm, module, create, finish } = await bareH5wasm(build);
    const [temporary, remove] = scratchFolder();
    vi.stubEnv("TMPDIR", temporary);
    onTestFinished(() => {
      vi.unstubAllEnvs();
      remove();
    });
    const traces = () => [
      build.endsWith("node") ? readdirSync(temporary) : module.FS.readdir("/"),
      module.get_plugin_search_paths(),
      Reflect.ownKeys(globalThis),
    ];
    const before = traces();
    const setLocal = vi.fn((cdValues, { shape }) => [...cdValues, ...shape]);
    await registerFilter(h5wasm, invertingFilter({ setLocal }));
    expect(traces()).toEqual(before);

    const data = walk(Int16Array, 24);
    const file = create();
    const settings = { name: "x", data, shape: [4, 6], chunks: [2, 6] };
    const dataset = file.create_dataset({ ...settings, ...INVERTED, compression_opts: [-1] });
    expect(setLocal.mock.calls[0][1]).toEqual({
      shape: [2, 6],
      dataType: "int16",
      elementSize: 2,
      bigEndian: false,
      first: true,
      byteLength: 24,
    });
    expect(dataset.filters).toEqual([
      { id: 40000, name: "invert", cd_values: [2 ** 32 - 1, 2, 6] },
    ]);
    const bytes = finish(file);
    const stored = new Uint8Array(data.buffer, 0, 24).map((byte) => ~byte);
    expect(Buffer.from(bytes).includes(stored)).toBe(true);

    const reader = await bareH5wasm(build);
    await registerFilter(reader.h5wasm, invertingFilter({ encode: undefined }));
    const back = reader.open(bytes, "a").get("x");
    expect(back.value).toEqual(data);
    expect(failureOf(() => back.write_slice([], data)).message).toContain("can only read");
  });
});

test("installing twice, even at once, is harmless", async () => {
  const { h5wasm, module, open } = await bareH5wasm();
  await Promise.all([installFilters(h5wasm), installFilters(h5wasm)]);
  const { get_dataset_data } = module;
  await installFilters(h5wasm);
  expect(module.get_dataset_data).toBe(get_dataset_data);
  expect(open(FIXTURE).get("readable/rate").value[0]).toBeCloseTo(1000, -2);
});

test("only the filters asked for are loaded, and one can be added after a failure", async () => {
  const { h5wasm, open } = await bareH5wasm();
  const load = vi.fn(async () => invertingFilter());
  const manifests = [{}, { hdf5: [{ id: 40000, name: "invert", load }] }];
  await installListedFilters(manifests, h5wasm, { filters: [] });
  expect(load).not.toHaveBeenCalled();
  await installListedFilters(manifests, h5wasm, { filters: [40000] });
  expect(load).toHaveBeenCalledOnce();

  const dataset = open(FIXTURE).get("readable/rate");
  expect(failureOf(() => dataset.value).message).toContain("32013 (zfp) is not installed");
  await installFilters(h5wasm, { filters: ["ZFP"] });
  expect(dataset.value[0]).toBeCloseTo(1000, -2);
});

test("a registered filter replaces ours, and create_dataset encodes each chunk once", async () => {
  const { h5wasm, create } = await freshH5wasm();
  const zfp = await loadFilter("zfp");
  const encode = vi.fn(zfp.encode);
  await registerFilter(h5wasm, { ...zfp, encode });
  await installFilters(h5wasm);
  const data = walk(Float32Array, 130);
  create().create_dataset({ name: "x", data, shape: [10, 13], chunks: [4, 4], ...zfpFilter() });
  expect(encode).toHaveBeenCalledTimes(12);
});

test.each([Uint8Array, Int16Array, Float64Array])(
  "chunks of %o that are all but alike are not mixed up",
  async (Values) => {
    const { h5wasm, create } = await bareH5wasm();
    await registerFilter(h5wasm, invertingFilter());
    const file = create();
    const axis = fc.tuple(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 1, max: 20 }));
    const axes = fc.array(axis, { minLength: 1, maxLength: 3 });
    let count = 0;
    const property = fc.property(axes, fc.array(fc.nat()), (pairs, spikes) => {
      const chunks = pairs.map(([extent, chunk]) => Math.min(extent, Math.max(chunk, extent >> 2)));
      const shape = pairs.map(([extent]) => extent);
      const data = new Values(shape.reduce((a, b) => a * b));
      for (const spike of spikes) data[spike % data.length] = 1 + (count % 100);
      const settings = { name: `x${count++}`, data, shape, chunks, ...INVERTED };
      expect(sha256(file.create_dataset(settings).value)).toBe(sha256(data));
    });
    fc.assert(property, { seed: 2, numRuns: 40 });
  },
);

test("a chunk over the limit is refused", async () => {
  const dataset = (await freshH5wasm()).open(FIXTURE).get("readable/rate");
  const limits = getLimits();
  onTestFinished(() => setLimits(limits));
  setLimits({ maxArrayBytes: 500 });
  expect(failureOf(() => dataset.value).code).toBe("limit_exceeded");
});

test("bad arguments are named", async () => {
  const { h5wasm } = await bareH5wasm();
  for (const [call, message] of [
    [() => installFilters(undefined), /^h5wasm must be/],
    [() => installFilters(h5wasm, { filter: [] }), /unknown key "filter"/],
    [() => installFilters(h5wasm, { filters: "zfp" }), /^filters must be an array/],
    [() => installFilters(h5wasm, { filters: ["sz3"] }), /^filters\[0\] must be one of "zfp"/],
    [() => loadFilter(1), /must be one of/],
    [() => registerFilter(h5wasm, invertingFilter({ id: 3 })), /id must be .* 256 to 65535/],
    [() => registerFilter(h5wasm, invertingFilter({ decode: undefined })), /decode must be/],
  ]) {
    const error = await rejectionOf(call());
    expect(error.message).toMatch(message);
    expect(error.code).toBe("invalid_config");
  }
});
