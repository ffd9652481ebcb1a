import { bytesOf, kernelMemoryBytes } from "@scicodecs/core/internal";
import { failureOf } from "@scicodecs/testing";
import { zfp } from "@scicodecs/zfp";
import fc from "fast-check";
import { expect, test } from "vitest";
import { sample } from "./samples.js";
import { unlessRefused } from "./stream-arbitraries.js";
import { targets } from "./stream-fuzz-targets.js";

const [{ seeds, run: decodeTwice }] = targets;
const streams = seeds();

test("every truncation is refused, unless it only takes padding", () => {
  for (const stream of streams) {
    const whole = zfp.decompress(stream);
    for (let length = 0; length < stream.length; length++) {
      const cut = unlessRefused("corrupt_data", () => zfp.decompress(stream.subarray(0, length)));
      if (8 * length >= whole.bitsRead) expect(bytesOf(cut.data)).toEqual(bytesOf(whole.data));
      else if (cut) throw new Error(`${length} of ${stream.length} bytes were accepted`);
    }
  }
});

test("a damaged stream is refused or decoded from its own bytes alone, and the next call works", () => {
  const changes = fc.array(fc.tuple(fc.nat(), fc.integer({ min: 1, max: 255 })), { minLength: 1 });
  const property = fc.property(fc.constantFrom(...streams), changes, (stream, flips) => {
    const expected = bytesOf(zfp.decompress(stream).data);
    const damaged = stream.slice();
    for (const [at, bits] of flips) damaged[4 + (at % (stream.length - 4))] ^= bits;
    unlessRefused("corrupt_data", () => decodeTwice(damaged));
    return Buffer.compare(bytesOf(zfp.decompress(stream).data), expected) === 0;
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});

test("20 bytes that claim a terabyte are refused before anything is allocated", () => {
  const bytes = new Uint8Array(20);
  bytes.set(
    zfp.writeHeader({ dataType: "float64", shape: [8192, 4096, 4096], mode: { tolerance: 1 } }),
  );
  const before = kernelMemoryBytes();
  const { code, message } = failureOf(() => zfp.decompress(bytes));
  expect(code).toBe("corrupt_data");
  expect(message).toMatch(/20 bytes ends before .* \[8192, 4096, 4096\]/);
  expect(kernelMemoryBytes()).toBe(before);
});

test("other bytes and other codec versions are named as such", () => {
  const bytes = zfp.compress(sample("int32", [8], "smooth", 1));
  expect(failureOf(() => zfp.decompress(bytes.subarray(1))).message).toContain('start with "zfp"');
  bytes[3] = 7;
  expect(failureOf(() => zfp.decompress(bytes))).toMatchObject({
    code: "unsupported_version",
    message: expect.stringContaining("version 7"),
  });
});
