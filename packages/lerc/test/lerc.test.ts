import { deflateSync } from "node:zlib";
import { setLimits } from "@scicodecs/core";
import {
  corpusEntries,
  corpusPath,
  failureOf,
  fixturePath,
  hasCorpus,
  readBytes,
  readNpy,
  rejectionOf,
  sha256,
} from "@scicodecs/testing";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import * as zarr from "zarrita";
import { CodecError, lerc, register } from "../src/index.js";
import { withLibrary } from "../src/library.js";
import { versionOne } from "./version-one.js";

register(zarr.registry);

const VERSIONS = [2, 3, 4, 6];
const blobOf = (version) => readBytes(fixturePath("imagecodecs", `masked-${version}.lerc`));
const npyOf = (name) => readNpy(fixturePath("imagecodecs", `masked-${name}.npy`));

async function outcome(bytes) {
  try {
    return sha256((await lerc.decompress(bytes, { fillValue: 0 })).data);
  } catch (error) {
    if (error instanceof CodecError) return error.code;
    throw error;
  }
}

test.skipIf(!hasCorpus)("Esri's samples give their values and masks", async () => {
  for (const { path, shape, expected, expected_mask } of corpusEntries("interop/lerc/")) {
    const raster = await lerc.decompress(readBytes(corpusPath(path)), { fillValue: 0 });
    expect(raster.shape, path).toEqual(shape);
    expect(sha256(raster.data), path).toBe(expected.sha256);
    const firstBand = raster.mask?.subarray(0, shape.at(-1) * shape.at(-2));
    expect(firstBand && sha256(firstBand), path).toBe(expected_mask?.sha256);
  }
});

test.each(VERSIONS)("version 2.%i gives each band's own mask", async (version) => {
  const [values, { data: mask }] = [npyOf(version), npyOf(`${version}.mask`)];
  const raster = await lerc.decompress(blobOf(version), { fillValue: 7 });
  expect(raster).toMatchObject({ shape: values.shape, mask });
  expect(raster.data).toEqual(values.data.map((value, i) => (mask[i] ? value : 7)));
});

test("masked floats are NaN, and masked integers need a fill value that fits", async () => {
  const { data, mask } = await lerc.decompress(blobOf(6));
  expect(Uint8Array.from(data, (value) => !Number.isNaN(value))).toEqual(mask);
  const failure = await rejectionOf(lerc.decompress(blobOf(2)));
  expect(failure.message).toMatch(/at index \[0, 0, \d+\] is masked.*give a fillValue/);
  const unfit = await rejectionOf(lerc.decompress(blobOf(2), { fillValue: -1 }));
  expect(unfit.message).toContain("a value of uint8");
});

test("a hole among a pixel's values is masked too", async () => {
  const { data, mask } = await lerc.decompress(
    readBytes(fixturePath("imagecodecs", "nodata.lerc")),
  );
  expect([...data]).toEqual([1, 2, 3, Number.NaN, Number.NaN, Number.NaN, 7, 8]);
  expect([...mask]).toEqual([1, 1, 1, 0, 0, 0, 1, 1]);
});

async function zarrArray(fillValue, shape = [2, 8, 12]) {
  const store = new Map([["/c/0/0/0", blobOf(3)]]);
  const codecs = [{ name: "imagecodecs_lerc", configuration: {} }];
  return zarr.create(store, { shape, chunkShape: shape, dtype: "int16", fillValue, codecs });
}

test("in Zarr a masked integer is the fill value, unless that is also a valid value", async () => {
  const [{ data }, { data: mask }] = [npyOf(3), npyOf("3.mask")];
  const read = await zarr.get(await zarrArray(-999));
  expect(read.data).toEqual(data.map((value, i) => (mask[i] ? value : -999)));
  const failure = await rejectionOf(zarr.get(await zarrArray(data[mask.indexOf(1)])));
  expect(failure.message).toContain("a fill_value that no valid value equals");
});

test("in Zarr, writing and a chunk of another size are refused", async () => {
  const whole = { data: new Int16Array(192), shape: [2, 8, 12], stride: [96, 12, 1] };
  const failure = await rejectionOf(zarr.set(await zarrArray(0), null, whole));
  expect(failure.message).toContain("cannot write it");
  expect((await rejectionOf(zarr.get(await zarrArray(0, [2, 8, 13])))).code).toBe("corrupt_data");
});

test.each([
  ...VERSIONS.map((version) => [`version 2.${version}`, blobOf(version), version < 6 ? 1 : 0]),
  ["version 1", versionOne(), 0],
  ["Deflate", deflateSync(blobOf(3)), 0],
  ["Zstandard", readBytes(fixturePath("imagecodecs", "lerc-v2.zarr/0.0")), 0],
])("every truncation of %s is refused", async (_, blob, wholeBands) => {
  const outcomes = [];
  for (let length = 0; length < blob.length; length++) {
    outcomes.push(await outcome(blob.subarray(0, length)));
  }
  // Before 2.6 nothing counts the bands, so the first alone is a sound blob.
  expect(outcomes.filter((found) => found !== "corrupt_data")).toHaveLength(wholeBands);
});

test("damage is refused wherever there is a checksum, and the next call works", async () => {
  const damage = [fc.constantFrom(...VERSIONS), fc.nat(), fc.integer({ min: 1, max: 254 })];
  await fc.assert(
    fc.asyncProperty(...damage, async (version, place, flips) => {
      const blob = blobOf(version);
      const right = await outcome(blob);
      const damaged = blob.with(place % blob.length, blob[place % blob.length] ^ flips);
      const found = await outcome(damaged);
      if (version > 2) expect(found).toMatch(/^(corrupt_data|unsupported_version|limit_exceeded)$/);
      expect(await outcome(blob)).toBe(right);
      expect(await outcome(damaged)).toBe(found);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test("version 1 never shows another call's data, although the library overruns its input", async () => {
  expect([...(await lerc.decompress(versionOne())).data]).toEqual([1, 2, 3, 4]);
  const taller = versionOne().with(18, 66);
  const first = await outcome(taller);
  await outcome(blobOf(6));
  expect(await outcome(taller)).toBe(first);
});

test("nor does a blob with a sound checksum, whose indices overrun a table", async () => {
  const forged = Buffer.from(
    [
      "TGVyYzIgAwAAAN0TmboIAAAADAAAAE8AAAAMAAAAoQAAAAIAAAAAAAAAAADgPwAAAAAAAEnAAAAAAAAASUAQAAAA",
      "DAB2v/f2//7v5+/Tf78AgACBzoc0uB0PqeR+weTxWCyuUqlQpXJFGn0wlYmjQBAIAANARGLhfEo9YrOKJZPFY/IY",
      "DIXUhxvN6VXLzdpuL5aBEAAAACSWbIa1Zq9UqhJMZXJjMiADAAAAo0Mz1QgAAAAMAAAATwAAAAgAAAChAAAAAgAA",
      "AAAAAAAAAOA/AAAAAAAAS8AAAAAAAIBKQBAAAAAMAK9/7//7nt97XP/73wCAAIHKhzTVZXHY050+Ggxl4kAEAAeG",
      "4dDYjEysG1Sq7XbH4rK4HO4mjUJfzuZyZR4Ux+EAhcyHGy/UyHAQFBYOySU3JIrJ6Wy19PlwAANBAQ==",
    ].join(""),
    "base64",
  );
  const first = await outcome(forged);
  for (const earlier of [
    ...VERSIONS.map(blobOf),
    readBytes(fixturePath("imagecodecs", "nodata.lerc")),
  ]) {
    await outcome(earlier);
    expect(await outcome(forged)).toBe(first);
  }
});

test("a library that traps is replaced", async () => {
  const right = await outcome(blobOf(6));
  const memory = () => withLibrary((library) => library.bytes().buffer);
  const before = memory();
  expect(memory() === before).toBe(true);
  const trap = (library) => library.getBlobInfo(2 ** 30, 100, library.allocate(44), 0, 11, 0);
  expect(failureOf(() => withLibrary(trap)).message).toContain("made the library abort");
  expect(memory() === before).toBe(false);
  expect(await outcome(blobOf(6))).toBe(right);
});

test("a newer version is named, and the limit holds", async () => {
  expect((await rejectionOf(lerc.decompress(blobOf(6).with(6, 7)))).message).toContain("version 7");
  onTestFinished(() => setLimits({ maxArrayBytes: 8 * 2 ** 30 }));
  setLimits({ maxArrayBytes: 1000 });
  expect(await outcome(blobOf(6))).toBe("limit_exceeded");
  expect(await outcome(deflateSync(new Uint8Array(100_000)))).toBe("limit_exceeded");
});
