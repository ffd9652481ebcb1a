import { getLimits, setLimits } from "@scicodecs/core";
import { concatBytes } from "@scicodecs/core/internal";
import { failureOf, fixturePath, readBytes, readNpy } from "@scicodecs/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decodeFlac, decodeStream, encodeStream } from "../src/stream/index.js";
import { frame, metadata, randomFile } from "./stream-builder.js";
import { decodeLike, sameBits, signal } from "./stream-samples.js";

describe("flacarray's streams", () => {
  const scales = JSON.parse(Buffer.from(readBytes(fixturePath("flac/quantisations.json"))));

  test.each(["int32", "int64-side", "int64-extremes", ...Object.keys(scales)])(
    "%s decodes to flacarray's bits",
    (name) => {
      const { data } = readNpy(fixturePath(`flac/${name}.npy`));
      const bytes = readBytes(fixturePath(`flac/${name}.flac`));
      expect(decodeLike(data, bytes, { quantisation: scales[name] })).toEqual(data);
    },
  );

  test("format 0 has int64 and float64 in one channel", () => {
    const integers = Int32Array.of(-(2 ** 31), 2 ** 31 - 1, -1, 0, 123456789);
    const bytes = encodeStream(integers, { level: 5 });
    const wide = BigInt64Array.from(integers, BigInt);
    expect(decodeLike(wide, bytes, { channels: 1 })).toEqual(wide);
    const quantisation = { offset: 0.1, gain: 3e5 };
    const floats = Float64Array.from(integers, (integer) => 0.1 + (1 / 3e5) * integer);
    expect(decodeLike(floats, bytes, { channels: 1, quantisation })).toEqual(floats);
    expect(failureOf(() => decodeLike(wide, bytes)).message).toMatch("channel count is 1, not 2");
  });
});

describe("decodeFlac", () => {
  test("decodes every depth, channel count, stereo mode, predictor and residual coding", () => {
    const formats = fc.record({
      bitDepth: fc.oneof(fc.integer({ min: 4, max: 32 }), fc.constant(32)),
      channels: fc.oneof(fc.integer({ min: 1, max: 8 }), fc.constant(2)),
      frames: fc.integer({ min: 1, max: 6 }),
      blockSize: fc.constantFrom(16, 33, 64, 192, 300),
      isVariable: fc.boolean(),
    });
    const decodes = (seed, format) => {
      const { bytes, data } = randomFile(seed, format);
      const decoded = decodeFlac(bytes);
      expect(decoded.shape).toEqual([data.length / format.channels, format.channels]);
      expect(decoded.bitDepth).toBe(format.bitDepth);
      expect(sameBits(decoded.data, data)).toBe(true);
    };
    fc.assert(fc.property(fc.nat(), formats, decodes), { seed: 1, numRuns: 400 });
  });

  test("decodes the largest frame, which is longer than its window", () => {
    const data = signal(Int32Array, "noise", 8 * 65535, 2 ** 31);
    const body = (bits) => {
      for (let channel = 0; channel < 8; channel++) {
        bits.put(2, 8);
        for (let i = channel; i < data.length; i += 8) bits.put(data[i], 32);
      }
    };
    const head = metadata({ blockSize: 65535, channels: 8, bitDepth: 32 });
    const bytes = Uint8Array.from(
      head.concat(frame({ number: 0, size: 65535, assignment: 7 }, body)),
    );
    expect(sameBits(decodeFlac(bytes).data, data)).toBe(true);
  });

  test("passes over ID3 tags", () => {
    const { bytes, data } = randomFile(1, { bitDepth: 16, channels: 2 });
    const leading = Uint8Array.from([...Buffer.from("ID3"), 4, 0, 0, 0, 0, 1, 2, ...Array(130)]);
    const trailing = Uint8Array.from([...Buffer.from("TAG"), ...Array(125)]);
    expect(decodeFlac(concatBytes([leading, bytes, trailing])).data).toEqual(data);
  });

  test("allocates for the frames that it finds, not for the length that is claimed", () => {
    const format = { blockSize: 65535, channels: 1, bitDepth: 32 };
    const silence = (number) => frame({ number, size: 65535 }, (bits) => bits.put(0, 40));
    const liar = Uint8Array.from(metadata({ ...format, total: 2 ** 36 - 1 }).concat(silence(0)));
    expect(failureOf(() => decodeFlac(liar)).message).toMatch("65535 samples, but claims");

    const bomb = metadata(format).concat(...Array.from({ length: 100 }, (_, n) => silence(n)));
    const limits = getLimits();
    setLimits({ maxArrayBytes: 2 ** 20 });
    try {
      expect(failureOf(() => decodeFlac(Uint8Array.from(bomb))).code).toBe("limit_exceeded");
    } finally {
      setLimits(limits);
    }
  });
});

describe("a frame with right checksums is refused for", () => {
  const FIXED_0 = 8 << 1;
  const rice = (bits, parameter) => bits.put(1, 2).put(0, 4).put(parameter, 5);

  test.each([
    ["a reserved subframe type", (bits) => bits.put(2 << 1, 8).put(0, 64)],
    ["wasting every bit", (bits) => bits.put(1, 8).unary(31)],
    [
      "more warm-up than samples",
      (bits) =>
        bits
          .put(11 << 1, 8)
          .put(0, 96)
          .put(0, 10),
    ],
    [
      "a negative shift",
      (bits) =>
        bits
          .put(32 << 1, 8)
          .put(0, 36)
          .put(-1, 5)
          .put(0, 11)
          .put(1, 1),
    ],
    ["partitions that do not divide it", (bits) => bits.put(FIXED_0, 8).put(2, 6).put(0, 32)],
    [
      "a residual of 33 bits",
      (bits) => rice(bits.put(FIXED_0, 8), 30).unary(4).put(1, 31).put(0, 30),
    ],
    ["a sample of 33 bits", (bits) => rice(bits.put(9 << 1, 8).put(2 ** 31 - 1, 32), 0).unary(2)],
  ])("%s", (_, body) => {
    const head = metadata({ blockSize: 16, channels: 1, bitDepth: 32 });
    const bytes = Uint8Array.from(head.concat(frame({ number: 0, size: 2 }, body)));
    expect(failureOf(() => decodeFlac(bytes)).message).toMatch(/not validly coded|cannot hold/);
  });

  test.each([
    [Int8Array, 128],
    [Uint8Array, -1],
    [Int16Array, -32769],
    [Uint16Array, 65536],
  ])("a sample that does not fit %o", (Values, sample) => {
    const bytes = encodeStream(Int32Array.of(1, 2, 3, 4, sample), { level: 5 });
    expect(failureOf(() => decodeStream(bytes, new Values(5))).message).toMatch("cannot hold");
  });
});
