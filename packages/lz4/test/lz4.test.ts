import { kernelMemoryBytes } from "@scicodecs/core/internal";
import { failureOf } from "@scicodecs/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { lz4, lz4Filter, lz4h5Codec } from "../src/index.js";
import { lz4Decoder, lz4Encoder } from "../src/internal.js";
import { mixedBytes, outcomeOf, sameBytes } from "./samples.js";

/** The block format a byte at a time. Undefined for a block that is not valid. */
function plainDecode(block) {
  const out = [];
  let at = 0;
  const length = (nibble) => {
    let sum = nibble;
    while (nibble === 15 && block[at] === 255) sum += block[at++];
    return nibble === 15 ? sum + block[at++] : sum;
  };
  while (at < block.length) {
    const token = block[at++];
    const literals = length(token >> 4);
    if (!(at + literals <= block.length)) return undefined;
    for (let i = 0; i < literals; i++) out.push(block[at++]);
    if (at === block.length) return Uint8Array.from(out);
    const distance = block[at++] + 256 * block[at++];
    if (!(distance > 0 && distance <= out.length)) return undefined;
    for (let left = length(token & 15) + 4; left > 0; left--) out.push(out[out.length - distance]);
  }
  return undefined;
}

test("a block of any length passes through a fixed amount of memory", () => {
  // One literal, a match that repeats it 51 million times, and a last literal.
  const continuation = new Uint8Array(200_000).fill(255);
  const block = Buffer.concat([
    Uint8Array.of(0x1f, 7, 1, 0),
    continuation,
    Uint8Array.of(0, 16, 9),
  ]);
  const out = new Uint8Array(1 + 19 + 255 * continuation.length + 1);
  lz4Decoder.decode(block, out);
  expect(sameBytes(out.subarray(0, -1), new Uint8Array(out.length - 1).fill(7))).toBe(true);
  expect(out.at(-1)).toBe(9);
  expect(kernelMemoryBytes()).toBeLessThan(2 ** 20);
});

test("is lossless for any length and block size", () => {
  const nbytes = fc.oneof(fc.constant(0), fc.integer({ min: 1, max: 5000 }));
  const property = fc.property(fc.nat(6000), fc.nat(), nbytes, (length, seed, nbytes) => {
    const bytes = mixedBytes(length, seed);
    return sameBytes(lz4.decompress(lz4.compress(bytes, { nbytes })), bytes);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test.each([30, 3000, 700_000])("decodes across slabs, with stretches of %i bytes", (longest) => {
  const bytes = mixedBytes(3_000_000, longest, longest);
  const packed = lz4.compress(bytes, { nbytes: bytes.length });
  expect(packed.length).toBeLessThan(0.9 * bytes.length);
  expect(sameBytes(lz4.decompress(packed), bytes)).toBe(true);
});

test("a changed block is refused or decoded exactly as the format says", () => {
  const change = fc.tuple(fc.nat(), fc.constantFrom(0, 1, 15, 16, 0x4f, 240, 255));
  const changes = fc.array(change, { minLength: 1, maxLength: 5 });
  const seen = { refused: 0, decoded: 0 };
  const property = fc.property(fc.nat(), changes, (seed, changes) => {
    const block = lz4Encoder()(mixedBytes(400, seed)).slice();
    for (const [at, value] of changes) block[at % block.length] = value;
    const expected = plainDecode(block);
    const out = new Uint8Array(expected?.length ?? 400);
    const error = outcomeOf(() => lz4Decoder.decode(block, out));
    seen[error ? "refused" : "decoded"]++;
    return expected ? !error && sameBytes(out, expected) : error?.code === "corrupt_data";
  });
  fc.assert(property, { seed: 2, numRuns: 3000 });
  expect(Math.min(seen.refused, seen.decoded)).toBeGreaterThan(300);
});

test("the same bytes give the same chunk, whatever came before", () => {
  const bytes = mixedBytes(5000, 1);
  const first = lz4.compress(bytes);
  lz4.compress(mixedBytes(9000, 2));
  expect(lz4.compress(bytes)).toEqual(first);
});

test("allocates nothing on a header's word", () => {
  const packed = lz4.compress(new Uint8Array(100));
  packed.set([0, 0, 0, 0, 0x70, 0, 0, 0, 0x70, 0, 0, 0]);
  expect(failureOf(() => lz4.decompress(packed)).message).toMatch(/claims 1879048192 bytes/);
});

test("takes padding only where the decoded size is confirmed", () => {
  const values = Int16Array.of(1, 2, 3);
  const padded = Uint8Array.of(...lz4.compress(values), 0, 0);
  expect(failureOf(() => lz4.decompress(padded)).message).toMatch(/2 bytes after its last block/);
  const out = new Int16Array(3);
  lz4.decompress(padded, { out });
  expect(out).toEqual(values);
});

test("refuses wrong options", () => {
  const packed = lz4.compress(new Uint8Array(16));
  for (const action of [
    () => lz4.compress([1, 2]),
    () => lz4.decompress(packed, { out: packed.subarray(0, 16) }),
    () => lz4Filter({ nbytes: -1 }),
    () => lz4Filter({ blocksize: 8 }),
    () => lz4h5Codec({ level: 0 }),
  ]) {
    expect(failureOf(action).code).toBe("invalid_config");
  }
});
