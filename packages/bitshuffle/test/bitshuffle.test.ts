import { kernelMemoryBytes } from "@scicodecs/core/internal";
import { failureOf, rejectionOf } from "@scicodecs/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { mixedBytes, sameBytes } from "../../lz4/test/samples.js";
import { bitshuffle, bitshuffleCodec, bitshuffleFilter } from "../src/index.js";
import { Shuffler } from "../src/internal.js";

const widths = fc.constantFrom(1, 2, 3, 4, 8, 10, 16, 67);

/** Both shuffles, from their definitions. */
function plainShuffle(bytes, unit, width) {
  const count = bytes.length / width;
  const out = new Uint8Array(bytes.length);
  for (let i = 0; i < count; i++) {
    for (let byte = 0; byte < width; byte++) {
      const value = bytes[i * width + byte];
      if (unit === "bytes") out[byte * count + i] = value;
      for (let bit = 0; unit === "bits" && bit < 8; bit++) {
        out[((8 * byte + bit) * count + i) >> 3] |= ((value >> bit) & 1) << (i & 7);
      }
    }
  }
  return out;
}

function shufflesRightly(bytes, unit, width) {
  const expected = plainShuffle(bytes, unit, width);
  const shuffler = new Shuffler(unit, width);
  const back = new Uint8Array(bytes.length);
  shuffler.unshuffle(expected, back, 0);
  return sameBytes(back, bytes) && sameBytes(shuffler.shuffle(bytes), expected);
}

test.each(["bits", "bytes"])("shuffles %s as defined, for any width and count", (unit) => {
  const counts = fc.integer({ min: 1, max: 90 }).map((n) => (unit === "bits" ? 8 * n : n));
  const property = fc.property(widths, counts, fc.nat(), (width, count, seed) =>
    shufflesRightly(mixedBytes(width * count, seed), unit, width),
  );
  fc.assert(property, { seed: 1, numRuns: 400 });
});

test.each([
  ["bits", 4, 600_008],
  ["bits", 3, 400_008],
  ["bytes", 8, 300_001],
])("shuffles the %s of a long block in strips, at width %i", (unit, width, count) => {
  expect(shufflesRightly(mixedBytes(width * count, 1), unit, width)).toBe(true);
  expect(kernelMemoryBytes()).toBeLessThan(2.5 * 2 ** 20);
});

test("is lossless with each compressor", async () => {
  const settings = fc.record({
    itemsize: widths,
    nelems: fc.constantFrom(0, 8, 24, 1024),
    cname: fc.constantFrom("none", "lz4", "zstd"),
  });
  const property = fc.asyncProperty(settings, fc.nat(3000), fc.nat(), async (options, n, seed) => {
    const bytes = mixedBytes(n * options.itemsize, seed);
    const packed = await bitshuffle.compress(bytes, options);
    return sameBytes(await bitshuffle.decompress(packed, options), bytes);
  });
  await fc.assert(property, { seed: 2, numRuns: 300 });
});

test("takes the item size from the typed array, and never guesses it for a chunk", async () => {
  const values = Float64Array.from({ length: 99 }, (_, i) => i);
  const packed = await bitshuffle.compress(values);
  const out = new Float64Array(99);
  await bitshuffle.decompress(packed, { out, itemsize: 8 });
  expect(out).toEqual(values);
  expect((await rejectionOf(bitshuffle.decompress(packed, { out }))).message).toMatch(
    /^itemsize must/,
  );
  const ragged = await rejectionOf(bitshuffle.compress(values, { itemsize: 5 }));
  expect(ragged.code).toBe("unsupported_data");
});

test("a block size of 0 in a chunk means the default", async () => {
  const bytes = mixedBytes(20000, 3);
  const packed = (await bitshuffle.compress(bytes)).fill(0, 8, 12);
  expect(sameBytes(await bitshuffle.decompress(packed, { itemsize: 1 }), bytes)).toBe(true);
});

test.each(["lz4", "zstd"])("allocates nothing on a header's word, with %s", async (cname) => {
  const packed = await bitshuffle.compress(new Uint8Array(64), { cname });
  packed.set([0, 0, 0, 0, 0x70, 0, 0, 0, 0x70, 0, 0, 0]);
  const error = await rejectionOf(bitshuffle.decompress(packed, { itemsize: 1, cname }));
  expect(error.message).toMatch(/claims 1879048192 bytes/);
});

test("refuses wrong options and parameters", async () => {
  for (const action of [
    () => bitshuffleFilter({ nelems: 12 }),
    () => bitshuffleFilter({ cname: "gzip" }),
    () => bitshuffleFilter({ cname: "zstd", clevel: 23 }),
    () => bitshuffleCodec({ blocksize: 4 }),
  ]) {
    expect(failureOf(action).code).toBe("invalid_config");
  }
  const { decode } = await bitshuffle.loadFilter();
  const codeFor = (cdValues) => failureOf(() => decode(new Uint8Array(32), cdValues, {})).code;
  expect(codeFor([0, 4, 0])).toBe("corrupt_data");
  expect(codeFor([0, 4, 4, 3])).toBe("corrupt_data");
  expect(codeFor([0, 4, 4, 0, 4])).toBe("unsupported_version");
});
