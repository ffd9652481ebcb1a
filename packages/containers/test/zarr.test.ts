import { fixturePath, rejectionOf } from "@scicodecs/testing";
import { serveFolders } from "@scicodecs/testing/browser";
import { afterAll, expect, test } from "vitest";
import {
  formatJson,
  JsonFloat,
  missingValues,
  openZarr,
  openZarrUrl,
  parseJson,
} from "../src/index.js";

const server = await serveFolders({ "/": fixturePath("containers") });
afterAll(() => server.close());

const utf8 = (text) => new TextEncoder().encode(text);

function storeWith(changes, chunks = {}) {
  const metadata = {
    zarr_format: 3,
    node_type: "array",
    shape: [3],
    data_type: "int16",
    chunk_grid: { name: "regular", configuration: { chunk_shape: [2] } },
    chunk_key_encoding: { name: "default" },
    codecs: [{ name: "bytes" }],
    fill_value: 9,
    ...changes,
  };
  return new Map([["/zarr.json", utf8(formatJson(metadata))], ...Object.entries(chunks)]);
}

test.each([2, 3])("xarray's v%i store is listed from consolidated metadata", async (version) => {
  const store = await openZarrUrl(`${server.origin}/climate-v${version}.zarr/`);
  expect(store.format).toBe(`Zarr v${version}`);
  const paths = (await store.root.children()).map(({ path }) => path);
  expect(paths).toEqual(["/count", "/lat", "/sst", "/time"]);
  const sst = await store.open("sst");
  expect(sst.dimensionNames).toEqual(["time", "lat", "x"]);
  expect(sst.attributes).toEqual({ _FillValue: -999, units: "°C" });
  expect(missingValues(sst)).toEqual([-999]);
  const { data } = await sst.read({ start: [2, 2, 7], shape: [1, 1, 2] });
  expect(data).toEqual(Float32Array.of(-999, 280 + Math.sin(272 / 7)));
  expect((await sst.storedSize()).bytes).toBeGreaterThan(500);
});

test.each(["sharded", "fortran"])("a region of the %s array comes in C order", async (name) => {
  const { root } = await openZarrUrl(`${server.origin}/${name}.zarr`);
  const { data } = await root.read({ start: [3, 4], shape: [2, 3] });
  expect(data).toEqual(Int32Array.of(31, 32, 33, 40, 41, 42));
  expect((await root.readChunk([1, 1])).data[0]).toBe(name === "sharded" ? 21 : 41);
});

test("an absent chunk reads as the fill value, and a short one is an error", async () => {
  const { root } = await openZarr(storeWith({}, { "/c/0": Uint8Array.of(1, 0, 2, 0) }));
  expect((await root.read({ start: [0], shape: [3] })).data).toEqual(Int16Array.of(1, 2, 9));
  expect(await root.readChunk([1])).toBeUndefined();
  const short = await openZarr(storeWith({}, { "/c/1": Uint8Array.of(1, 0) }));
  const error = await rejectionOf(short.root.read({ start: [0], shape: [3] }));
  expect(error.message).toMatch(/^chunk c\/1: it holds 1 values, not 2/);
});

test("an array with a codec that we lack is described, and names the codec when read", async () => {
  const { root } = await openZarr(storeWith({ codecs: ["bytes", { name: "imagecodecs_sz3" }] }));
  expect(root.codecs[0].name).toBe("sz3");
  expect((await rejectionOf(root.read({ start: [0], shape: [1] }))).message).toMatch("sz3");
});

test.each([
  [{ shape: [-1] }, "shape"],
  [{ fill_value: 70000 }, "fill_value"],
  [{ codecs: [] }, "codecs"],
  [{ zarr_format: 4 }, "zarr_format"],
  [{ storage_transformers: [{ name: "x" }] }, "storage transformers"],
])("metadata with %j is refused", async (changes, named) => {
  expect((await rejectionOf(openZarr(storeWith(changes)))).message).toMatch(named);
});

test("a fill value keeps all 64 bits", async () => {
  const { root } = await openZarr(storeWith({ data_type: "uint64", fill_value: 2n ** 64n - 2n }));
  expect((await root.read({ start: [0], shape: [1] })).data[0]).toBe(2n ** 64n - 2n);
});

test("JSON is read as Python and Windows write it, and written so that floats stay floats", () => {
  const text =
    '\ufeff{"a": NaN, "b": "NaN \\" 9007199254740993", "c": 9007199254740993, "d": 1e20}';
  const expected = { a: Number.NaN, b: 'NaN " 9007199254740993', c: 9007199254740993n, d: 1e20 };
  expect(parseJson(utf8(text), "x")).toEqual(expected);
  expect(parseJson(Buffer.from(text, "utf16le"), "x")).toEqual(expected);
  expect(() => parseJson(Buffer.from('{"a": "é"}', "latin1"), "x")).toThrow("x is not UTF-8");
  expect(formatJson([1e20, new JsonFloat(1), 1, Number.NaN], 0)).toBe('[1e+20,1.0,1,"NaN"]');
});

test("a syntax error in JSON is placed by its line", () => {
  const text = '{\n"fill_value": NaN,\n"shape": [3],\n}';
  expect(() => parseJson(utf8(text), "zarr.json")).toThrow(/zarr.json .* at line 4;/);
});
