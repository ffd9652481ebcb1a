import { failureOf, largestError, sha256 } from "@scicodecs/testing";
import { zfp } from "@scicodecs/zfp";
import { describe, expect, test } from "vitest";
import { readZfpFilter, zfpFilter } from "../src/index.js";
import { BUILDS, freshH5wasm, NEWEST, OLDEST } from "./fresh.js";
import { FIXTURE, walk } from "./samples.js";

test.each(BUILDS)("what hdf5plugin wrote reads as in h5py on %s", async (build) => {
  const group = (await freshH5wasm(build)).open(FIXTURE).get("readable");
  expect(group.keys()).toHaveLength(14);
  for (const [name, dataset] of group.items()) {
    expect(sha256(dataset.value), name).toBe(dataset.attrs.sha256.value);
  }
});

describe.each([NEWEST, OLDEST])("on %s", async (build) => {
  const instance = await freshH5wasm(build);
  const grid = { name: "x", shape: [10, 13], chunks: [8, 8] };
  const refusal = (settings) => {
    const file = instance.create();
    const error = failureOf(() => file.create_dataset({ ...grid, ...settings }));
    expect(file.keys()).toEqual([]);
    return error;
  };

  test("modes are stored as hdf5plugin stores them, and read back", () => {
    const theirs = instance.open(FIXTURE).get("readable");
    const expert = { minbits: 40, maxbits: 300, maxprec: 24, minexp: -12 };
    const file = instance.create();
    for (const [Values, mode, stored = mode] of [
      [Float32Array, { tolerance: 0.01 }, { tolerance: 2 ** -7 }],
      [Float64Array, { rate: 9.5 }],
      [Int32Array, { precision: 20 }],
      [Float32Array, { expert }],
      [BigInt64Array, { reversible: true }],
    ]) {
      const [name] = Object.keys(mode);
      const data = walk(Values, 130);
      const dataset = file.create_dataset({ ...grid, name, data, ...zfpFilter(mode) });
      const { cd_values } = theirs.get(name).filters[0];
      expect(dataset.filters).toEqual([{ id: 32013, name: "zfp", cd_values }]);
      expect(readZfpFilter(dataset)).toEqual(stored);

      const copied = { compression: 32013, compression_opts: cd_values, chunks: [1, 13] };
      const copy = file.create_dataset({ ...grid, name: `${name} 2`, data, ...copied });
      expect(readZfpFilter(copy)).toEqual(stored);
    }
    expect(readZfpFilter(instance.open(FIXTURE).get("others/gzip"))).toBeUndefined();
  });

  test("a chunk is the plain zfp stream of its values", () => {
    const data = walk(Float32Array, 64, 2);
    const file = instance.create();
    const settings = { name: "x", data, shape: [8, 1, 8], chunks: [8, 1, 8] };
    file.create_dataset({ ...settings, ...zfpFilter({ precision: 18 }) });
    const options = { precision: 18, header: false, wordBits: 8 };
    const stream = zfp.compress({ data, shape: [8, 8] }, options);
    expect(Buffer.from(instance.finish(file)).includes(stream)).toBe(true);
  });

  test("slice, write_slice and resize work, and another instance reads the result", async () => {
    const data = walk(Float64Array, 15 * 13, 3);
    const file = instance.create();
    const growing = { ...grid, data: new Float64Array(130), maxshape: [null, 13] };
    const dataset = file.create_dataset({ ...growing, ...zfpFilter() });
    dataset.resize([20, 13]);
    dataset.write_slice([[0, 15]], data);
    dataset.resize([14, 13]);
    const back = (await freshH5wasm(build)).open(instance.finish(file)).get("x");
    const column = Float64Array.of(data[13 + 9], data[7 * 13 + 9], data[13 * 13 + 9]);
    expect(
      back.slice([
        [1, 14, 6],
        [9, 10],
      ]),
    ).toEqual(column);
    expect(back.value).toEqual(data.slice(0, 14 * 13));
  });

  test("a tolerance holds in partial edge chunks", async () => {
    const data = walk(Float32Array, 130, 4);
    const file = instance.create();
    file.create_dataset({ ...grid, data, ...zfpFilter({ tolerance: 0.5 }) });
    const { value } = (await freshH5wasm(build)).open(instance.finish(file)).get("x");
    expect(largestError(data, value)).toBeGreaterThan(0);
    expect(largestError(data, value)).toBeLessThanOrEqual(0.5);
  });

  test("a large chunk of next to no bytes is read, as is an empty slice", () => {
    const data = new Float32Array(2 ** 23).with(-1, 5);
    const settings = { name: "x", data, shape: [64, 32, 64, 64], chunks: [64, 32, 64, 64] };
    const dataset = instance.create().create_dataset({ ...settings, ...zfpFilter() });
    expect([...dataset.slice([[63], [31], [63], [62]])]).toEqual([0, 5]);
    expect(dataset.slice([[3, 3]])).toHaveLength(0);
  });

  test("a fill value of NaN is refused where it would be coded", () => {
    const dataset = instance.open(FIXTURE, "a").get("others/nan-fill");
    const corner = (end) => [0, 1].map(() => [0, end]);
    const write = (end) => dataset.write_slice(corner(end), walk(Float32Array, end * end));
    expect(failureOf(() => write(7)).message).toMatch(/nan-fill: the value NaN at index/);
    write(8);
    expect(largestError(walk(Float32Array, 64), dataset.slice(corner(8)))).toBeLessThan(0.01);
  });

  test("other people's pipelines can be written to", () => {
    const file = instance.open(FIXTURE, "a");
    const data = walk(Float32Array, 26, 5);
    const names = ["fletcher32", "shuffled", "big-endian", "then-gzip"];
    for (const name of names) file.get(`readable/${name}`).write_slice([[7, 9]], data);
    for (const name of names) {
      const error = largestError(data, file.get(`readable/${name}`).slice([[7, 9]]));
      expect(error, name).toBeLessThanOrEqual(0.01);
    }
  });

  test("a region reference is read through the filter", () => {
    const file = instance.open(FIXTURE);
    const [reference] = file.get("others").attrs.region.value;
    const { value } = file.dereference(reference);
    const rows = file.get("readable/tolerance").value;
    expect([...value]).toEqual([...rows.subarray(26, 29), ...rows.subarray(39, 42)]);
  });

  test.each([
    ["lossy-shuffled", "after another filter"],
    ["lossy-big-endian", "wrong byte order"],
  ])("%s, which H5Z-ZFP reads as noise, is refused", (name, cause) => {
    const error = failureOf(() => instance.open(FIXTURE).get(`others/${name}`).value);
    expect(error).toMatchObject({ code: "unsupported_data" });
    expect(error.message).toContain(cause);
  });

  const floats = walk(Float32Array, 130);
  const lossy = zfpFilter({ tolerance: 0.01 });
  test.each([
    [
      { data: floats.with(113, Number.NaN) },
      /\/x, chunk at \[8, 8\]: the value NaN at index \[0, 1/,
    ],
    [{ data: floats.with(0, 9.97e36) }, /chunk at \[0, 0\]: .* more than the tolerance/],
    [{ data: new Int16Array(130) }, /4 or 8 bytes, not int16/],
    [{ data: Array(130).fill("a"), dtype: "S4" }, /and no other type/],
    [{ data: floats, chunks: [1, 1] }, /1 to 4 axes longer than 1, not \[1, 1\]/],
    [{ data: new Int32Array(32), shape: [2, 2, 2, 2, 2], chunks: [2, 2, 2, 2, 2] }, /1 to 4 axes/],
    [{ data: [], dtype: "<f", shape: [0, 2, 2, 2], chunks: [4097, 2, 2, 2] }, /at most 4096/],
    [
      { data: Uint32Array.from(floats, (_, i) => (i % 3) * 1000), ...zfpFilter({ precision: 26 }) },
      /the value 0 at index .* would come back as 42949\d+/,
    ],
  ])("data that zfp cannot keep leaves no dataset: %#", (settings, message) => {
    const error = refusal({ ...lossy, ...settings });
    expect(error.message).toMatch(message);
    expect(error.code).toBe("unsupported_data");
  });

  test.each([
    [zfpFilter({ rate: 0.25 }), /rate 0.25 is too low/],
    [{ compression: 32013, compression_opts: [9] }, /name no zfp mode/],
    [{ compression: 32013, compression_opts: [3, 0, 1.5] }, /compression_opts\[2\]/],
    [{ compression: 32013 }, /pass \[\]/],
    [{ ...lossy, chunks: [8] }, /chunks must be/],
    [{ ...lossy, chunks: [16, 16] }, /chunk size must be <=/],
  ])("bad settings leave no dataset: %#", (settings, message) => {
    const error = refusal({ data: floats, ...settings });
    expect(error.message).toMatch(message);
    expect(error.code).toBe("invalid_config");
  });
});

test.each([
  [{ tolerence: 1 }, /unknown key "tolerence"/],
  [{ tolerance: "1" }, /tolerance must be/],
  [{ tolerance: 1, rate: 8 }, /separate modes/],
])("zfpFilter refuses %j", (options, message) => {
  expect(failureOf(() => zfpFilter(options)).message).toMatch(message);
});
