import { allocate, bytesOf, coordinatesOf, countValues } from "@scicodecs/core/internal";
import { failureOf, seededRandom, sha256 } from "@scicodecs/testing";
import { ZfpArray, zfp } from "@scicodecs/zfp";
import { describe, expect, test, vi } from "vitest";
import { countBlocks } from "../src/field.js";
import { decodeStream } from "../src/stream/decode.js";
import { sample } from "./samples.js";

// Still the real decoder: the spy only counts what it is given.
vi.mock("../src/stream/decode.js", { spy: true });

function blocksDecodedBy(action) {
  decodeStream.mockClear();
  action();
  return decodeStream.mock.calls.reduce((sum, [, { shape }]) => sum + countBlocks(shape), 0);
}

const field = sample("float32", [13, 14, 15], "smooth", 1);

describe("decoding", () => {
  test("one plane of a 512³ volume decodes only the blocks that it crosses", () => {
    const shape = [512, 512, 512];
    const volume = ZfpArray.create({ shape, dataType: "float32", rate: 2.3, fillValue: 7 });
    const marked = [301, 77, 510];
    volume.setRegion([300, 76, 508], { data: new Float32Array(64).fill(-3), shape: [4, 4, 4] });
    for (const axis of [0, 1, 2]) {
      const before = volume.stats.blocksDecoded;
      let plane = null;
      const decoded = blocksDecodedBy(() => {
        plane = volume.getRegion([0, 0, 0].with(axis, marked[axis]), shape.with(axis, 1));
      });
      expect([decoded, volume.stats.blocksDecoded - before]).toEqual([128 * 128, 128 * 128]);
      const [row, column] = marked.toSpliced(axis, 1);
      expect(plane.data[512 * row + column]).toBe(-3);
      expect(plane.data.filter((value) => value === 7).length).toBe(512 * 512 - 16);
    }
    expect(volume.byteLength).toBe((128 ** 3 * 147) / 8);
  });

  test("an indexed stream decodes no block when it opens, and then only those asked for", () => {
    const source = sample("float32", [160, 120, 120], "sparse", 2);
    const bytes = zfp.compress(source);
    let array = null;
    expect(blocksDecodedBy(() => (array = ZfpArray.fromBytes(bytes)))).toBe(0);
    expect(array.byteLength - bytes.length).toBeLessThanOrEqual(2.25 * 36_000 + 8);
    expect(blocksDecodedBy(() => array.getRegion([0, 0, 50], [160, 120, 1]))).toBe(40 * 30);
    expect(sha256(array.toArray().data)).toBe(sha256(source.data));
  });

  test("the cache saves decoding twice, and stays within its bound", () => {
    const readAll = (array) => {
      for (let at = 0; at < field.data.length; at++) array.get(coordinatesOf(at, field.shape));
    };
    const roomy = ZfpArray.from(field, { rate: 8 });
    expect(blocksDecodedBy(() => readAll(roomy))).toBe(64);
    expect(blocksDecodedBy(() => roomy.getRegion([1, 2, 3], [6, 6, 6]))).toBe(0);
    const tight = ZfpArray.from(field, { rate: 8, cacheBytes: 4000 });
    readAll(tight);
    tight.setRegion([1, 0, 0], { data: new Float32Array(210), shape: [1, 14, 15] });
    readAll(tight);
    expect(tight.stats.cacheBytes).toBeGreaterThan(2000);
    expect(tight.stats.cacheBytes).toBeLessThanOrEqual(4000);
  });

  test("reversible arrays give back every bit, NaN payloads too", () => {
    const source = sample("float32", [9, 9], "bits", 3);
    new Uint32Array(source.data.buffer)[40] = 0x7f800001;
    expect(bytesOf(ZfpArray.from(source).toArray().data)).toEqual(bytesOf(source.data));
  });
});

describe("changing", () => {
  test("a value reads back exactly, however much is read, until it is flushed", () => {
    const array = ZfpArray.from(field, { rate: 4, cacheBytes: 0 });
    array.set([5, 5, 5], 0.123);
    for (let z = 0; z < 13; z++) array.get([z, z, z]);
    expect(array.get([5, 5, 5])).toBe(Math.fround(0.123));
    array.flush();
    expect(array.get([5, 5, 5])).not.toBe(Math.fround(0.123));
    expect(array.toArray().data).toEqual(zfp.decompress(array.toBytes()).data);
  });

  test("the default cache codes each block once when a volume is filled plane by plane", () => {
    const shape = [12, 256, 256];
    const source = sample("float32", shape, "noise", 4);
    const array = ZfpArray.create({ shape, dataType: "float32", rate: 6 });
    for (let z = 0; z < 12; z++) {
      const data = source.data.subarray(z * 65536, (z + 1) * 65536);
      array.setRegion([z, 0, 0], { data, shape: [1, 256, 256] });
    }
    expect(array.stats.blocksEncoded).toBeGreaterThan(0);
    expect(sha256(array.toBytes())).toBe(sha256(zfp.compress(source, { rate: 6 })));
    expect(array.stats.blocksEncoded).toBe(countBlocks(shape));
  });

  test.each([
    ["float32", undefined],
    ["uint8", undefined],
    ["int64", -(2n ** 40n)],
    ["float64", 273.15],
  ])("a new %s array is one of %s, compressed", (dataType, fillValue) => {
    const shape = [21, 19];
    const data = allocate(dataType, countValues(shape)).fill(fillValue ?? 0);
    const array = ZfpArray.create({ shape, dataType, rate: 7.3, fillValue });
    expect(array.toBytes()).toEqual(zfp.compress({ data, shape }, { rate: 7.3 }));
  });

  test.each([true, false])("with copy: %s, the caller's bytes never change", (copy) => {
    const bytes = Buffer.from(zfp.compress(field, { rate: 8 }));
    const before = sha256(bytes);
    const array = ZfpArray.fromBytes(bytes, { copy });
    array.setRegion([0, 0, 0], { data: new Float32Array(125), shape: [5, 5, 5] });
    const saved = array.toBytes();
    expect(sha256(bytes)).toBe(before);
    bytes.fill(0);
    saved.fill(0);
    expect(array.get([12, 13, 14])).toBeCloseTo(field.data.at(-1), 1);
    expect(array.get([0, 0, 0])).toBe(0);
  });

  test("streams without a header, and with a long one, load and save", () => {
    const bare = zfp.compress(field, { rate: 3, header: false, wordBits: 8 });
    const array = ZfpArray.fromBytes(bare, { shape: field.shape, dataType: "float32", rate: 3 });
    expect(array.toBytes({ header: false, wordBits: 8 })).toEqual(bare);
    expect(array.toBytes()).toEqual(zfp.compress(field, { rate: 3 }));
    const long = ZfpArray.fromBytes(zfp.compress(field, { rate: 33 }));
    long.setRegion([0, 0, 0], { data: field.data.toReversed(), shape: field.shape });
    const reversed = { ...field, data: field.data.toReversed() };
    expect(long.toBytes()).toEqual(zfp.compress(reversed, { rate: 33 }));
  });
});

describe("refusals", () => {
  test.each([
    ["float32", NaN, "NaN at index [1, 6]"],
    ["float64", -Infinity, "-Infinity at index [1, 6]"],
    ["float32", 1e39, "1e+39"],
    ["float32", "1", 'not "1"'],
    ["float32", undefined, "not undefined"],
    ["int32", 1.5, "not 1.5"],
    ["uint8", 256, "from 0 to 255"],
    ["uint8", -1, "from 0 to 255"],
    ["int64", 2 ** 60, "a bigint or safe integer"],
    ["uint64", 2n ** 63n, "above 2^63 - 1"],
    ["uint32", 2 ** 31, "above 2^31 - 1"],
  ])("%s refuses %s at the set, and keeps what it had", (dataType, value, words) => {
    const [array, twin] = [0, 1].map(() => ZfpArray.create({ shape: [3, 7], dataType, rate: 20 }));
    for (const _ of ["not pending", "pending"]) {
      const error = failureOf(() => array.set([1, 6], value));
      expect([error.code, error.message]).toEqual([
        "unsupported_data",
        expect.stringContaining(words),
      ]);
      expect(array.toArray()).toEqual(twin.toArray());
      for (const each of [array, twin]) each.set([1, 5], 9);
    }
    expect(array.toBytes()).toEqual(twin.toBytes());
  });

  test.each([
    [0, "[1, 1, 1]"],
    [5 * 81 + 5 * 9 + 5, "[6, 6, 6]"],
    [728, "[9, 9, 9]"],
  ])("a region with a NaN at %i changes nothing", (position, index) => {
    const array = ZfpArray.from(field, { rate: 8 });
    const before = array.toBytes();
    const data = new Float32Array(729).with(position, NaN);
    const error = failureOf(() => array.setRegion([1, 1, 1], { data, shape: [9, 9, 9] }));
    expect(error.message).toContain(`NaN at index ${index}`);
    expect(array.toBytes()).toEqual(before);
  });

  test.each([
    ["float32", 3.4028234e38, Number],
    ["float64", Number.MAX_VALUE, Number],
    ["int32", 2 ** 31 - 1, Math.trunc],
    ["int64", 2 ** 63 - 1024, (value) => BigInt(Math.trunc(value))],
  ])(
    "near the limits of %s, a set may throw but a flush never does",
    (dataType, limit, convert) => {
      const random = seededRandom(5);
      const array = ZfpArray.create({ shape: [3, 6], dataType, rate: 4 });
      let refused = 0;
      for (let step = 0; step < 3000; step++) {
        const scale = [1, 1, 0.5, 0.25, 0.12, 0][Math.floor(6 * random())];
        const value = convert(limit * scale * (random() < 0.5 ? -1 : 1));
        try {
          array.set(coordinatesOf(Math.floor(18 * random()), [3, 6]), value);
        } catch (error) {
          expect(error.code).toBe("unsupported_data");
          refused++;
        }
        if (random() < 0.3) array.flush();
      }
      expect(refused).toBeGreaterThan(0);
      expect(refused).toBeLessThan(2900);
      expect([...array.toArray().data].map(Number).every(Number.isFinite)).toBe(true);
    },
  );

  const array = ZfpArray.from(field, { rate: 8 });
  const cube = { data: new Float32Array(8), shape: [2, 2, 2] };
  const lossless = ZfpArray.from(field);
  test.each([
    ...[
      [13, 0, 0],
      [0, -1, 0],
      [0, 0, 0.5],
      [0, 0, NaN],
      [0, 0],
      [0, 0, 0, 0],
      [0, 0, "1"],
      5,
    ].flatMap((index) => [
      ["index must be", () => array.get(index)],
      ["index must be", () => array.set(index, 1)],
    ]),
    ["not inside", () => array.getRegion([0, 0, 14], [1, 1, 2])],
    ["not inside", () => array.getRegion([0, 0], [1, 1])],
    ["start[0]", () => array.getRegion([-1, 0, 0], [1, 1, 1])],
    ["out must hold", () => array.toArray({ out: new Float32Array(3) })],
    ["not inside", () => array.setRegion([12, 0, 0], cube)],
    ["holds float64", () => array.setRegion([0, 0, 0], { ...cube, data: new Float64Array(8) })],
    ["read-only", () => lossless.set([0, 0, 0], 1)],
    ["read-only", () => lossless.setRegion([0, 0, 0], cube)],
    ["needs a rate", () => ZfpArray.create({ shape: [4], dataType: "float32", tolerance: 1 })],
    ["too low", () => ZfpArray.create({ shape: [4], dataType: "float32", rate: 1 })],
    ["1 to 4 axes", () => ZfpArray.create({ shape: [4, 0], dataType: "float32", rate: 8 })],
    ["1 to 4 axes", () => ZfpArray.from({ data: new Float32Array(1), shape: [] })],
    ["over the limit", () => ZfpArray.create({ shape: [1e6, 1e6], dataType: "int8", rate: 8 })],
    ["cacheBytes", () => ZfpArray.from(field, { cacheBytes: -1 })],
    ["unknown key", () => ZfpArray.from(field, { rat: 8 })],
    [
      "tolerance",
      () => ZfpArray.from(sample("float32", [8, 8], "ranging", 1), { tolerance: 1e-12 }),
    ],
    ["keeps its stream's", () => ZfpArray.fromBytes(array.toBytes(), { shape: [15, 14, 13] })],
  ])("a bad call says: %s", (words, call) => {
    expect(failureOf(call).message).toContain(words);
  });

  test.each([{ rate: 2.1 }, { tolerance: 0.5 }, {}])("every cut of %j is corrupt_data", (mode) => {
    const bytes = zfp.compress(sample("float32", [9, 10], "smooth", 6), { ...mode, wordBits: 8 });
    for (let length = 0; length < bytes.length; length++) {
      const cut = bytes.subarray(0, length);
      const { code, message } = failureOf(() => ZfpArray.fromBytes(cut));
      expect([code, message]).toEqual([
        "corrupt_data",
        failureOf(() => zfp.decompress(cut)).message,
      ]);
    }
  });
});
