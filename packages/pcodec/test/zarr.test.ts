import { failureOf, rejectionOf } from "@scicodecs/testing";
import { expect, test } from "vitest";
import * as zarr from "zarrita";
import { pcodec, pcodecCodec, register } from "../src/index.js";
import { DIALECT_OF_NAME } from "../src/zarr/names.js";
import { firstChunk, flat, sameBits, sample } from "./support.js";

register(zarr.registry);

const source = { data: sample("float32", 1200, "multiples", 1), shape: [30, 40], stride: [40, 1] };

async function stored(codecs, chunkShape = source.shape) {
  const store = new Map();
  const array = await zarr.create(store, {
    shape: source.shape,
    chunkShape,
    dtype: "float32",
    codecs,
  });
  await zarr.set(array, null, source);
  return { store, array, chunk: store.get("/c/0/0") };
}

const numcodecs = (configuration) => ({ name: "numcodecs.pcodec", configuration });

test.each(Object.keys(DIALECT_OF_NAME))("%s keeps edge chunks and partial writes", async (name) => {
  const { array } = await stored([{ name, configuration: {} }], [16, 16]);
  await zarr.set(array, [3, 5], -7);
  const expected = source.data.slice().fill(-7, 125, 126);
  expect(sameBits((await zarr.get(array)).data, expected)).toBe(true);
});

test("a transposed chunk is coded in its transposed order", async () => {
  const { chunk } = await stored([
    { name: "transpose", configuration: { order: [1, 0] } },
    pcodecCodec(),
  ]);
  expect([...pcodec.decompress(chunk).data.subarray(0, 2)]).toEqual([
    source.data[0],
    source.data[40],
  ]);
});

test.each([
  [numcodecs({}), { mode: { name: "floatMult" }, count: 1200 }],
  [numcodecs({ delta_encoding_order: null, paging_spec: "equal_pages_up_to" }), { count: 1200 }],
  [numcodecs({ delta_spec: "try_consecutive", delta_encoding_order: 3 }), { delta: { order: 3 } }],
  [
    pcodecCodec({ mode: "classic", delta: "none" }),
    { mode: { name: "classic" }, delta: { name: "none" } },
  ],
  [pcodecCodec({ delta: { consecutive: 2 } }), { delta: { order: 2 } }],
  [pcodecCodec({ delta: "lookback" }), { delta: { name: "lookback" } }],
  [pcodecCodec({ pageSize: 500 }), { count: 400 }],
  [pcodecCodec({ level: 0 }), { variables: [{ sizeLog: 0 }, { sizeLog: 0 }] }],
  [{ name: "imagecodecs_pcodec", configuration: { level: 99, pagesize: 600 } }, { count: 600 }],
])("%j is obeyed", async (codec, expected) => {
  expect(firstChunk((await stored([codec])).chunk)).toMatchObject(expected);
});

test.each([
  [{ levle: 3 }, /unknown key "levle"/],
  [{ mode_spec: "dict" }, /mode_spec/],
  [{ delta_spec: "try_consecutive" }, /delta_encoding_order must be an integer/],
  [{ delta_spec: "none", delta_encoding_order: 1 }, /delta_encoding_order must be null/],
  [{ equal_pages_up_to: 0 }, /equal_pages_up_to/],
])("writing refuses %j, while reading ignores it", async (configuration, message) => {
  expect((await rejectionOf(stored([numcodecs(configuration)]))).message).toMatch(message);
  const { chunk } = await stored([pcodecCodec()]);
  const store = new Map([["/c/0/0", chunk]]);
  const { shape } = source;
  const array = await zarr.create(store, {
    shape,
    chunkShape: shape,
    dtype: "float32",
    codecs: [numcodecs(configuration)],
  });
  expect(sameBits((await zarr.get(array)).data, source.data)).toBe(true);
});

test("pcodecCodec writes only the keys that it needs, and refuses what numcodecs cannot state", () => {
  expect(pcodecCodec()).toEqual(numcodecs({ level: 8 }));
  expect(failureOf(() => pcodecCodec({ mode: "dict" })).code).toBe("invalid_config");
  expect(failureOf(() => pcodecCodec({ delta: { conv1: 2 } })).code).toBe("invalid_config");
});

test("a chunk of another type, count or length is corrupt_data", async () => {
  const { store, array, chunk } = await stored([pcodecCodec()]);
  const others = [new Int32Array(1200), new Float32Array(1199), new Float32Array(1201)];
  for (const bytes of [
    ...others.map((data) => pcodec.compress(flat(data))),
    Uint8Array.of(...chunk, 0),
  ]) {
    store.set("/c/0/0", bytes);
    expect((await rejectionOf(zarr.get(array))).code).toBe("corrupt_data");
  }
});

test.each([{ shape: [30, 41] }, { dtype: "<i4" }])(
  "imagecodecs_pcodec refuses to write under %j",
  async (configuration) => {
    const { code } = await rejectionOf(stored([{ name: "imagecodecs_pcodec", configuration }]));
    expect(code).toBe("invalid_config");
  },
);
