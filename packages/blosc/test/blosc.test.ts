import { failureOf, rejectionOf, seededRandom } from "@scicodecs/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { mixedBytes, outcomeOf, pluginChunks, sameBytes } from "../../lz4/test/samples.js";
import { blosc, bloscFilter } from "../src/index.js";
import { bloscLzDecoder, snappyDecoder } from "../src/kernel.js";

function decoded(decoder, stream, length) {
  const out = new Uint8Array(length);
  return outcomeOf(() => decoder.decode(Uint8Array.from(stream), out))?.code ?? [...out];
}

test("is lossless, and grows by no more than its header", async () => {
  const settings = fc.record({
    typesize: fc.constantFrom(1, 2, 3, 4, 8, 16, 17, 300),
    cname: fc.constantFrom("lz4", "zstd"),
    clevel: fc.nat(6),
    shuffle: fc.nat(2),
  });
  const lengths = fc.oneof(
    { arbitrary: fc.nat(9000), weight: 20 },
    { arbitrary: fc.integer({ min: 2 ** 18, max: 2 ** 19 + 99 }), weight: 1 },
  );
  const property = fc.asyncProperty(settings, lengths, fc.nat(), async (options, length, seed) => {
    const bytes = mixedBytes(length, seed, 3000);
    const packed = await blosc.compress(bytes, options);
    return packed.length <= length + 16 && sameBytes(await blosc.decompress(packed), bytes);
  });
  await fc.assert(property, { seed: 1, numRuns: 400 });
});

test("shuffles by the width of the typed array, also bits that do not come in eights", async () => {
  const random = seededRandom(1);
  const values = Int32Array.from({ length: 5003 }, () => 4 * random());
  expect((await blosc.compress(values, { shuffle: 1 })).length).toBeLessThan(1.1 * values.length);
  expect((await blosc.compress(values, { shuffle: 2 })).length).toBeLessThan(0.3 * values.length);
});

test("Snappy's rarer elements decode, and wrong ones are refused", () => {
  const literals = [0xfc, 1, 0, 0, 0, 7, 8];
  expect(decoded(snappyDecoder, [5, ...literals, 0x0b, 2, 0, 0, 0], 5)).toEqual([7, 8, 7, 8, 7]);
  for (const stream of [
    [5, ...literals, 0x0b, 3, 0, 0, 0],
    [5, ...literals, 0x0b, 0, 0, 0, 0],
    [5, ...literals, 0x0b, 2, 0, 0],
    [6, ...literals, 0x0b, 2, 0, 0, 0],
    [5, 0xfc, 255, 255, 255, 255, 7],
  ]) {
    expect(decoded(snappyDecoder, stream, 5)).toBe("corrupt_data");
  }
});

test("BloscLZ reaches no further back than its own output", () => {
  expect(decoded(bloscLzDecoder, [0x21, 7, 8, 0x20, 1], 5)).toEqual([7, 8, 7, 8, 7]);
  expect(decoded(bloscLzDecoder, [0x21, 7, 8, 0x20, 2], 5)).toBe("corrupt_data");
  expect(decoded(bloscLzDecoder, [0x24, 7, 8], 5)).toBe("corrupt_data");
});

test("zlib's checksum is verified", async () => {
  const [{ bytes }] = pluginChunks("blosc-zlib-0");
  bytes[bytes.length - 1] ^= 1;
  expect((await rejectionOf(blosc.decompress(bytes))).message).toMatch(/checksum/);
});

test("allocates nothing on a header's word", async () => {
  const packed = await blosc.compress(new Uint8Array(1000), { shuffle: 0 });
  packed.set([0, 0, 0, 0x70, 0, 0, 0, 0x70], 4);
  expect((await rejectionOf(blosc.decompress(packed))).message).toMatch(/claims 1879048192 bytes/);
});

test("names what it cannot read or write", async () => {
  const packed = await blosc.compress(new Uint8Array(1000));
  const error = await rejectionOf(blosc.decompress(packed.with(0, 5)));
  expect(error.code).toBe("unsupported_version");
  expect(error.message).toContain("Blosc2");
  expect(failureOf(() => bloscFilter({ cname: "zlib" })).message).toBe(
    'to write Blosc, cname must be one of "lz4", "zstd", not "zlib"',
  );
});
