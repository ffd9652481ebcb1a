import { failureOf } from "@scicodecs/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decodeStreamWindow, encodeStream, WINDOW_MARGIN } from "../src/stream/index.js";
import { frame, randomFile } from "./stream-builder.js";
import { decodeLike, sameBits, signal } from "./stream-samples.js";

function expectRange(values, bytes, start, end) {
  const wanted = values.subarray(start, end);
  const decoded = decodeLike(wanted, bytes, { start, streamLength: values.length });
  expect(sameBits(decoded, wanted)).toBe(true);
}

/** Undefined if the window is not enough. */
function fromWindow(values, bytes, [start, end], [from, until]) {
  const out = new values.constructor(end - start);
  const window = { bytes: bytes.slice(from, until), byteOffset: from, streamBytes: bytes.length };
  const options = { start, streamLength: values.length };
  return decodeStreamWindow(bytes.slice(0, 256), window, out, options) ? out : undefined;
}

const spans = (length) =>
  fc
    .tuple(fc.nat(length - 1), fc.nat(length - 1))
    .map(([a, b]) => [Math.min(a, b), Math.max(a, b) + 1]);

// Silence and then noise, so that a sample's position says little about its byte.
const uneven = signal(BigInt64Array, "noise", 200_001, 2 ** 20).fill(0n, 0, 120_000);
const unevenBytes = encodeStream(uneven, { level: 5 });

test("any range gives the same values as the whole", () => {
  const holds = ([start, end]) => expectRange(uneven, unevenBytes, start, end);
  const examples = [4095, 4096, 196_608, 200_000].map((start) => [[start, start + 1]]);
  fc.assert(fc.property(spans(uneven.length), holds), { seed: 1, numRuns: 150, examples });
});

test.each([false, true])("ranges of another encoder's stream, variable: %s", (isVariable) => {
  const { bytes, data } = randomFile(3, { bitDepth: 32, channels: 1, frames: 300, isVariable });
  const holds = ([start, end]) => expectRange(data, bytes, start, end);
  fc.assert(fc.property(spans(data.length), holds), { seed: 2, numRuns: 100 });
});

describe("in a long stream", () => {
  const values = signal(Int32Array, "noisyTone", 500_000, 1e5);
  const bytes = encodeStream(values, { level: 5 });
  const byteOf = (sample) => Math.floor((sample / values.length) * bytes.length);

  test("a range does not touch distant frames", () => {
    for (const start of [20_000, 250_000, 495_000]) {
      const damaged = bytes.map((byte, at) => {
        const isNear = Math.abs(at - byteOf(start)) < 40_000;
        return isNear || at < 100 || at % 1000 > 0 ? byte : ~byte;
      });
      expect(failureOf(() => decodeLike(values, damaged)).code).toBe("corrupt_data");
      expectRange(values, damaged, start, start + 5000);
    }
  });

  test("a window with its margins is enough", () => {
    for (const start of [0, 5000, 250_000, 499_000]) {
      const span = [
        Math.max(byteOf(start) - WINDOW_MARGIN, 0),
        byteOf(start + 1000) + WINDOW_MARGIN,
      ];
      const decoded = fromWindow(values, bytes, [start, start + 1000], span);
      expect(decoded).toEqual(values.subarray(start, start + 1000));
    }
  });

  test("any other window gives the right values or none", () => {
    const holds = (start, span) => {
      const decoded = fromWindow(values, bytes, [start, start + 100], span);
      return !decoded || sameBits(decoded, values.subarray(start, start + 100));
    };
    fc.assert(fc.property(fc.nat(499_900), spans(bytes.length), holds), { seed: 3, numRuns: 300 });
  });

  test("a range outside the stream is refused", () => {
    const options = { start: 499_999, streamLength: values.length };
    expect(failureOf(() => decodeLike(new Int32Array(2), bytes, options)).code).toBe(
      "invalid_config",
    );
  });
});

test("samples that imitate a run of frames, checksums and all, give no wrong value", () => {
  const FRAMES = 12;
  const constant = (number) => frame({ number, size: 4096 }, (bits) => bits.put(0, 8).put(7, 32));
  for (const host of [0, 4, 5, FRAMES - 1]) {
    for (const first of [1, host, host + 1]) {
      for (const place of [0, 2000, 4000]) {
        // Noise of 32 bits is stored as it is, so these bytes appear in the stream.
        const fakes = Buffer.from([0, 1, 2, 3, 4, 5, 6, 7].flatMap((n) => constant(first + n)));
        const values = signal(Int32Array, "noise", FRAMES * 4096, 2 ** 31);
        for (let at = 0; at < fakes.length; at += 4) {
          values[host * 4096 + place + at / 4] = fakes.readInt32BE(at);
        }
        const bytes = encodeStream(values, { level: 5 });
        const found = Buffer.from(bytes).indexOf(fakes);
        expect(found).toBeGreaterThan(0);
        for (let start = 10; start < values.length; start += 4096) {
          expectRange(values, bytes, start, start + 10);
          const span = [found, found + fakes.length];
          expect(fromWindow(values, bytes, [start, start + 10], span)).toBeUndefined();
        }
      }
    }
  }
});
