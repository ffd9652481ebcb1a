import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { contiguousValues } from "@scicodecs/core/internal";
import { fixturePath, readNpy, rejectionOf, scratchFolder } from "@scicodecs/testing";
import { FileSystemStore } from "@zarrita/storage";
import { register } from "scicodecs";
import { aec } from "scicodecs/aec";
import { floatpred } from "scicodecs/floatpred";
import { afterAll, expect, test } from "vitest";
import * as zarr from "zarrita";

register(zarr.registry);

const [folder, remove] = scratchFolder();
afterAll(remove);

const fixture = (name) => fixturePath("imagecodecs", name);
const STORES = readdirSync(fixture(".")).flatMap((file) => /(.*)\.zarr$/.exec(file)?.[1] ?? []);
const open = (path) => zarr.open(new FileSystemStore(path), { kind: "array" });
const json = (value) => new TextEncoder().encode(JSON.stringify(value));

test("no fixture is lost", () => expect(STORES).toHaveLength(20));

test.each(STORES)("imagecodecs' %s is read", async (name) => {
  const read = await zarr.get(await open(fixture(`${name}.zarr`)));
  expect(contiguousValues(read)).toEqual(readNpy(fixture(`${name}.npy`)).data);
});

// Where the format leaves a writer no choice. The floatpred arrays of v2 also have Zstandard.
test.each([
  ["floatpred-v3", "c/0/0"],
  ["floatpred-transposed-v3", "c/0/0/0"],
  ["jpegls-v3", "c/0/0/0/0"],
  ["jpegls-planar-v3", "c/0/0/0"],
])("%s is written with the same bytes", async (name, key) => {
  const copy = join(folder, name);
  cpSync(fixture(`${name}.zarr`), copy, {
    recursive: true,
    filter: (path) => !path.endsWith("/c"),
  });
  await zarr.set(await open(copy), null, readNpy(fixture(`${name}.npy`)));
  expect(readFileSync(join(copy, key))).toEqual(readFileSync(join(fixture(`${name}.zarr`), key)));
});

function v2Array(dtype, compressor, chunk, order = "C") {
  const layout = { shape: [2, 4], chunks: [2, 4], fill_value: 0, filters: null, zarr_format: 2 };
  const store = new Map([["/.zarray", json({ ...layout, dtype, compressor, order })]]);
  return zarr.open(store.set("/0.0", chunk), { kind: "array" });
}

test("AEC in v2 is not written under a configuration that Python misreads", async () => {
  const array = await v2Array("<i2", { id: "imagecodecs_aec", bitspersample: 16 });
  const failure = await rejectionOf(zarr.set(array, null, 1));
  expect(failure.message).toContain('set "bitspersample" to 16 and "flags" to 9');
});

test("AEC is written so that Python gets the chunk's length, or not at all", async () => {
  const flat = aec.compress({ data: new Uint8Array(160), shape: [160] });
  expect(aec.decompress(flat, { dataType: "uint8" }).shape).toEqual([160]);
  const array = await v2Array("|u1", { id: "imagecodecs_aec", blocksize: 16 });
  expect((await rejectionOf(zarr.set(array, null, 1))).message).toContain("a multiple of 16");
});

test("int8 of unknown sign is read only where the sign makes no difference", async () => {
  const read = async (...values) => {
    const chunk = aec.compress({ data: Int8Array.from(values), shape: [8] }, { blockSize: 8 });
    return zarr.get(await v2Array("|i1", { id: "imagecodecs_aec" }, chunk));
  };
  const small = [50, 51, 53, 52, 60, 58, 57, 55];
  expect([...(await read(...small)).data]).toEqual(small);
  const failure = await rejectionOf(read(1, -1, 2, -2, 3, -3, 4, -4));
  expect(failure.message).toContain('set "flags" to 9');
});

test.each([
  ["aec", "|u1", "F", /scrambles/],
  ["szip", "|u1", "F", /scrambles/],
  ["jpegls", "|u1", "F", /scrambles/],
  ["lerc", "|u1", "F", /scrambles/],
  ["jpegls", ">u2", "C", /garbles/],
  ["lerc", ">f4", "C", /garbles/],
])("%s refuses %s in order %s, which Python cannot read back", async (name, dtype, order, why) => {
  const array = await v2Array(dtype, { id: `imagecodecs_${name}` }, new Uint8Array(9), order);
  expect((await rejectionOf(zarr.get(array))).message).toMatch(why);
});

test.each(["little", "big"])("floatpred as array-to-array, before %s bytes", async (endian) => {
  const values = { data: Float32Array.of(1.5, -2.25, 3e9, 4), shape: [4], stride: [1] };
  const codecs = [{ name: "imagecodecs_floatpred" }, { name: "bytes", configuration: { endian } }];
  const store = new Map();
  const array = await zarr.create(store, { shape: [4], chunkShape: [4], dtype: "float32", codecs });
  await zarr.set(array, null, values);
  const coded = Buffer.from(floatpred.encode(values));
  expect(Buffer.from(store.get("/c/0"))).toEqual(endian === "big" ? coded.swap32() : coded);
  expect((await zarr.get(array)).data).toEqual(values.data);
});
