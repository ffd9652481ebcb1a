import { rejectionOf } from "@scicodecs/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { mixedBytes, sameBytes } from "../../lz4/test/samples.js";
import { zstd } from "../src/index.js";

const MAGIC = [0x28, 0xb5, 0x2f, 0xfd];

/** Blocks that each repeat a 7 for 128 KiB. */
function runs(count) {
  return Array.from({ length: count }, (_, i) => [i === count - 1 ? 3 : 2, 0, 0x10, 7]).flat();
}

test("is lossless at any level", async () => {
  const clevel = fc.integer({ min: -7, max: 22 });
  const property = fc.asyncProperty(
    fc.nat(5000),
    fc.nat(),
    clevel,
    async (length, seed, clevel) => {
      const bytes = mixedBytes(length, seed);
      return sameBytes(await zstd.decompress(await zstd.compress(bytes, { clevel })), bytes);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 150, examples: [[0, 0, 3]] });
});

test("a higher level compresses more", async () => {
  const values = Float32Array.from({ length: 20000 }, (_, i) => Math.round(99 * Math.sin(i / 9)));
  const [fast, small] = await Promise.all(
    [-50, 19].map((clevel) => zstd.compress(values, { clevel })),
  );
  expect(small.length).toBeLessThan(fast.length / 2);
});

test("reads frames that do not state their size, however much they hold", async () => {
  const streamed = Uint8Array.of(...MAGIC, 0, 0x58, ...runs(40));
  const expected = new Uint8Array(40 * 2 ** 17).fill(7);
  expect(sameBytes(await zstd.decompress(streamed), expected)).toBe(true);
  for (const length of [expected.length - 1, expected.length + 1]) {
    const error = await rejectionOf(zstd.decompress(streamed, { out: new Uint8Array(length) }));
    expect(error.code).toBe("corrupt_data");
  }
});

test("joins frames, and passes over skippable ones", async () => {
  const frame = await zstd.compress(Uint8Array.of(1, 2));
  const joined = Uint8Array.of(...frame, 0x5a, 0x2a, 0x4d, 0x18, 1, 0, 0, 0, 9, ...frame);
  expect(await zstd.decompress(joined)).toEqual(Uint8Array.of(1, 2, 1, 2));
});

test("allocates nothing on a header's word", async () => {
  const boastful = Uint8Array.of(...MAGIC, 0xa0, 0, 0, 0, 0x70, ...runs(1));
  expect((await rejectionOf(zstd.decompress(boastful))).message).toMatch(/claims 1879048192 bytes/);
});

test("a frame beyond the library's memory is refused, and the next call works", async () => {
  const huge = Uint8Array.from([...MAGIC, 0x80, 0x58, 0, 0, 0, 0x80, ...runs(2 ** 14)]);
  const error = await rejectionOf(zstd.decompress(huge));
  expect(error.code).toBe("limit_exceeded");
  expect(await zstd.decompress(await zstd.compress(Uint8Array.of(5)))).toEqual(Uint8Array.of(5));
});
