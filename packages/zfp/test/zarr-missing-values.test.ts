import { bytesOf } from "@scicodecs/core/internal";
import {
  corpusEntries,
  corpusPath,
  hasCorpus,
  largestError,
  readNpy,
  rejectionOf,
} from "@scicodecs/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as zarr from "zarrita";
import { zfp, zfpCodec } from "../src/index.js";
import { accuracy, reopened, stored, wave } from "./zarr-support.js";

const SENTINEL = 9.96921e36;
const masked = (mode) => [zfpCodec({ ...mode, masked: true })];

describe("zfp-masked", () => {
  test("keeps holes exactly and the rest within the tolerance", async () => {
    const cases = fc.record({
      shape: fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 4 }),
      Values: fc.constantFrom(Float32Array, Float64Array),
      fillValue: fc.constantFrom(NaN, SENTINEL, -9999, 0),
      holes: fc.array(fc.tuple(fc.nat(), fc.nat(40), fc.constantFrom(NaN, 1 / 0, -1 / 0, null))),
      tolerance: fc.constantFrom(1, 0.01),
    });
    const property = fc.asyncProperty(
      cases,
      async ({ shape, Values, fillValue, holes, tolerance }) => {
        const source = wave(shape, Values);
        for (const [at, length, value] of holes) {
          const start = at % source.data.length;
          source.data.fill(value ?? fillValue, start, start + length);
        }
        const chunkShape = shape.map((extent) => Math.min(extent + 1, 6));
        const { array } = await stored(source, masked({ tolerance }), { fillValue, chunkShape });
        const { data } = await zarr.get(array);
        expect(largestError(source.data, data)).toBeLessThanOrEqual(tolerance);
        const isHole = (_, i) => !(Math.abs(source.data[i] - 280) <= 11);
        expect(data.filter(isHole)).toEqual(source.data.filter(isHole));
      },
    );
    await fc.assert(property, { seed: 5, numRuns: 150 });
  });

  test("keeps the payload of a NaN", async () => {
    const source = wave([8]);
    new Uint32Array(source.data.buffer)[3] = 0xffa00123;
    const { data } = await zarr.get((await stored(source, masked({ precision: 12 }))).array);
    expect(new Uint32Array(data.buffer)[3]).toBe(0xffa00123);
  });

  test.each([
    [Int16Array, -32768],
    [BigInt64Array, -(2n ** 63n)],
  ])("keeps an integer fill value, in %o", async (Values, fillValue) => {
    const source = wave([6, 6], Values);
    source.data.fill(fillValue, 7, 15);
    const { array } = await stored(source, masked({ precision: 64 }), { fillValue });
    const { data } = await zarr.get(array);
    expect(data.subarray(7, 15)).toEqual(source.data.subarray(7, 15));
    expect(largestError(source.data, data)).toBeLessThan(16);
  });

  test("notices metadata that is not the chunk's", async () => {
    const { store } = await stored(wave([16, 16]), masked({ tolerance: 0.001 }));
    const array = await reopened(store, { codecs: masked({ tolerance: 1e9 }) });
    expect((await rejectionOf(zarr.get(array))).code).toBe("corrupt_data");
  });
});

describe("plain lossy zfp", () => {
  const source = wave([9, 10, 11]);
  const chunkShape = [8, 7, 6];

  test.each([NaN, SENTINEL, Number.NEGATIVE_INFINITY, -9999, 0])(
    "keeps its tolerance at edges that are padded with %d",
    async (fillValue) => {
      for (const codec of [
        accuracy(0.01),
        { name: "numcodecs.zfpy", configuration: { tolerance: 0.01 } },
      ]) {
        const { array } = await stored(source, [codec], { fillValue, chunkShape });
        expect(largestError(source.data, (await zarr.get(array)).data)).toBeLessThanOrEqual(0.01);
        // The padding must come back as it was, or this second write would be refused.
        await zarr.set(array, [8, 9, 10], 285);
        expect(await zarr.get(array, [8, 9, 10])).toBeCloseTo(285, 1);
      }
    },
  );

  test.each([{ rate: 12, rank: 3 }, { precision: 20 }])(
    "does not let a sentinel wipe out the edges at %j",
    async (mode) => {
      const { array } = await stored(source, [zfpCodec(mode)], { fillValue: SENTINEL, chunkShape });
      expect(largestError(source.data, (await zarr.get(array)).data)).toBeLessThan(0.5);
    },
  );

  test("adds nothing to a stream that is sound as it is", async () => {
    const small = wave([3]);
    const { chunks } = await stored(small, [accuracy(0.01)], { fillValue: -9999, chunkShape: [4] });
    const padded = { data: Float32Array.of(...small.data, -9999), shape: [4] };
    expect(chunks).toEqual([zfp.compress(padded, { tolerance: 0.01, header: false })]);
  });

  test.each([
    [NaN, NaN, { tolerance: 0.01 }],
    [Number.POSITIVE_INFINITY, NaN, { tolerance: 0.01 }],
    [NaN, 0, { precision: 20 }],
    [SENTINEL, SENTINEL, { tolerance: 0.01 }],
    [SENTINEL, SENTINEL, { precision: 20 }],
  ])("refuses %d inside an array of fill value %d at %j", async (value, fillValue, mode) => {
    for (const chunkShape of [
      [5, 6],
      [8, 8],
    ]) {
      const holed = wave([5, 6]);
      holed.data[2 * 6 + 3] = value;
      expect(
        await rejectionOf(stored(holed, [zfpCodec(mode)], { fillValue, chunkShape })),
      ).toMatchObject({
        code: "unsupported_data",
        message: expect.stringMatching(/\[2, 3\].*zfp-masked/),
      });
    }
  });

  test("refuses a chunk of only NaN, which other readers would show as zeros", async () => {
    const empty = wave([4, 4], Float32Array, NaN);
    const error = await rejectionOf(stored(empty, [accuracy(1)], { fillValue: NaN }));
    expect(error.code).toBe("unsupported_data");
  });
});

test("reversible zfp keeps holes without a mask", async () => {
  const source = wave([5, 5], Float64Array);
  source.data.set([NaN, -0, 1 / 0, SENTINEL], 6);
  const { array } = await stored(source, [zfpCodec()], { fillValue: NaN, chunkShape: [4, 4] });
  expect(bytesOf((await zarr.get(array)).data)).toEqual(bytesOf(source.data));
});

describe.skipIf(!hasCorpus)("real arrays", () => {
  test("sea temperatures keep their land mask, in under 520 kB", async () => {
    const source = readNpy(corpusPath("real/ostia_sst_nan_f32_3d.npy"));
    const { array, chunks } = await stored(source, masked({ tolerance: 0.01 }), { fillValue: NaN });
    expect(largestError(source.data, (await zarr.get(array)).data)).toBeLessThanOrEqual(0.01);
    expect(chunks[0].length).toBeLessThan(520_000);
  });

  test("the others keep their bound in chunks that do not divide them", async () => {
    for (const entry of corpusEntries("real/").filter(({ nan_count }) => !nan_count)) {
      const source = readNpy(corpusPath(entry.path));
      const isFloat = entry.dtype.includes("f");
      const tolerance = isFloat ? (entry.max - entry.min) / 1e4 : 0;
      const chunkShape = source.shape.map((extent) => Math.floor(extent / 2) + 2);
      const options = { chunkShape, fillValue: isFloat ? NaN : 0 };
      const { array } = await stored(source, [zfpCodec(isFloat ? { tolerance } : {})], options);
      const error = largestError(source.data, (await zarr.get(array)).data);
      expect(error, entry.path).toBeLessThanOrEqual(tolerance);
    }
  });
});
