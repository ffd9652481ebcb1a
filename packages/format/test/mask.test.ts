import { bytesOf, crc32c } from "@scicodecs/core/internal";
import { failureOf, seededRandom } from "@scicodecs/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  appendTrailer,
  decodeMask,
  encodeMask,
  findHoles,
  restoreHoles,
  splitTrailer,
} from "../src/mask/index.js";

describe("mask", () => {
  test("has the bytes of the specification's example", () => {
    const values = new Float32Array(Uint32Array.of(0x3f800000, 0x7fc00000, 0x7fc00000, 0).buffer);
    expect([...encodeMask(findHoles(values, null), [4])]).toEqual([0, 6, 2, 0, 0, 0xc0, 0x7f]);
  });

  test("finds non-finite values and the fill value, and nothing else", () => {
    const values = Float64Array.of(1, Number.NaN, -9999, Infinity, -Infinity, Number.MAX_VALUE);
    expect([...findHoles(values, -9999).holes]).toEqual([0, 1, 1, 1, 1, 0]);
    expect([...findHoles(BigInt64Array.of(1n, -1n), -1n).holes]).toEqual([0, 1]);
    expect(findHoles(Float32Array.of(0, 1), Number.NaN)).toBeUndefined();
    expect(findHoles(Int16Array.of(0, 1), null)).toBeUndefined();
  });

  test("restores every bit of every hole", () => {
    const word = fc.constantFrom(0, 1, 0x80000000, 0x7f800000, 0xff800000, 0x7fa00001, 0xffc00000);
    const run = fc.tuple(word, fc.integer({ min: 1, max: 200 }));
    const property = fc.property(fc.array(run, { maxLength: 30 }), fc.boolean(), (runs, short) => {
      const row = [0x7fc00000, ...runs.flatMap(([bits, n]) => Array(short ? 1 : n).fill(bits))];
      const words = Uint32Array.from([...row, ...row, ...row.toReversed()]);
      const mask = findHoles(new Float32Array(words.buffer), 0);
      const back = words.map((bits, i) => (mask.holes[i] ? 77 : bits));
      const bytes = encodeMask(mask, [3, row.length]);
      restoreHoles(new Float32Array(back.buffer), decodeMask(bytes, "float32", words.length));
      expect(Buffer.compare(bytesOf(back), bytesOf(words))).toBe(0);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  test("stores a repeating mask once, and scattered holes in a bit each", () => {
    const random = seededRandom(1);
    const scatter = (n) => Float32Array.from({ length: n }, () => (random() < 0.5 ? NaN : 1));
    const plane = scatter(400);
    const repeated = Float32Array.from({ length: 40_000 }, (_, i) => plane[i % 400]);
    expect(encodeMask(findHoles(repeated, null), [100, 20, 20]).length).toBeLessThan(250);
    expect(encodeMask(findHoles(scatter(8000), null), [8000]).length).toBeLessThan(1010);
  });

  test.each([
    ["nothing", []],
    ["an unknown method", [2, 0]],
    ["a run past the end", [1, 0, 5]],
    ["missing values", [0, 6]],
    ["too many values", [0, 6, 3, 9]],
    ["an empty pair", [0, 6, 0, 9, 2, 9]],
    ["bytes left over", [0, 6, 2, 9, 0]],
    ["an endless varint", [1, ...Array(9).fill(255)]],
  ])("refuses %s", (_, bytes) => {
    expect(failureOf(() => decodeMask(Uint8Array.from(bytes), "int8", 4)).code).toBe(
      "corrupt_data",
    );
  });
});

describe("trailer", () => {
  const parts = { stream: new Uint8Array(8).fill(7), mask: Uint8Array.of(0, 6, 2, 9) };

  test("is found from the end of a chunk", () => {
    expect(splitTrailer(appendTrailer(parts))).toEqual(parts);
    expect(splitTrailer(new Uint8Array(40))).toBeUndefined();
  });

  test("tells a newer version from a damaged version byte", () => {
    const chunk = appendTrailer(parts);
    chunk[12] = 2;
    expect(failureOf(() => splitTrailer(chunk)).code).toBe("corrupt_data");
    new DataView(chunk.buffer).setUint32(chunk.length - 4, crc32c(chunk.subarray(0, -4)), true);
    const error = failureOf(() => splitTrailer(chunk));
    expect([error.code, error.message]).toEqual([
      "unsupported_version",
      expect.stringContaining('format "2"'),
    ]);
  });
});
