import { decodeFrame, encodeFrame } from "@scicodecs/format/internal";
import { failureOf } from "@scicodecs/testing";
import { describe, expect, it } from "vitest";
import { mendFrame, sampleFrames } from "./frame-samples.js";

const { floats, integers } = sampleFrames;
const codeOf = (bytes: Uint8Array) => failureOf(() => decodeFrame(bytes)).code;

describe.each(Object.entries(sampleFrames))("a frame of %s", (_, frame) => {
  const bytes = encodeFrame(frame);

  it("comes back whole, from any alignment", () => {
    expect(decodeFrame(bytes)).toEqual(frame);
    expect(decodeFrame(Uint8Array.of(0, ...bytes).subarray(1))).toEqual(frame);
  });

  it("is corrupt when cut short or extended", () => {
    for (let length = 0; length < bytes.length; length++) {
      expect(codeOf(bytes.subarray(0, length))).toBe("corrupt_data");
    }
    expect(codeOf(Uint8Array.of(...bytes, 0))).toBe("corrupt_data");
  });

  it("is corrupt after any change to any byte", () => {
    const codes = new Set<string>();
    for (let at = 0; at < bytes.length; at++) {
      for (let flip = 1; flip < 256; flip++) codes.add(codeOf(bytes.with(at, bytes[at] ^ flip)));
    }
    expect([...codes]).toEqual(["corrupt_data"]);
  });
});

describe("the chunk frame", () => {
  it("has the bytes of the specification's example", () => {
    expect(Buffer.from(encodeFrame(floats)).toString("hex")).toBe(
      "53434641012b00000009020202ac0202010000803f000000c00000c84204664c614300b73f4b36c9b95ec4616263",
    );
  });

  it("refuses a newer version by name", () => {
    const error = failureOf(() => decodeFrame(mendFrame(encodeFrame(floats).with(4, 2))));
    expect(error.code).toBe("unsupported_version");
    expect(error.message).toContain('format "2"');
  });

  it.each([
    ["version 0", 4, 0, 'no format "0"'],
    ["an unknown type", 9, 11, "no data type 11"],
    ["an unknown flag", 10, 6, "flags"],
    ["no axes", 11, 0, "no axes"],
    ["more streams than it lists", 12, 127, "cannot list 127 streams"],
    ["a wrong length", 15, 3, "3 bytes, not 4"],
  ])("refuses %s behind good checksums", (_, at, value, message) => {
    const error = failureOf(() => decodeFrame(mendFrame(encodeFrame(floats).with(at, value))));
    expect([error.code, error.message]).toEqual(["corrupt_data", expect.stringContaining(message)]);
  });

  it("refuses a few bytes that claim a terabyte", () => {
    const error = failureOf(() => decodeFrame(encodeFrame({ ...integers, shape: [2 ** 40] })));
    expect(error.message).toBe("stream 0: 8 bytes cannot hold 1099511627776 samples");
  });

  it("refuses a scale that gives no finite values", () => {
    const bytes = encodeFrame({ ...floats, gains: Float32Array.of(1, 0) });
    expect(failureOf(() => decodeFrame(bytes)).message).toMatch(/^stream 1: offset -2 and gain 0/);
  });

  it("refuses to write a shape that it could not read", () => {
    const frame = { ...integers, shape: [0, 2 ** 50], streams: [] };
    expect(failureOf(() => encodeFrame(frame)).code).toBe("limit_exceeded");
  });

  it("stores what short streams share once, and leaves long streams whole", () => {
    const sizeOf = (length: number) => {
      const stream = (i: number) => new Uint8Array(length).fill(1 + (i % 2), 48);
      const streams = Array.from({ length: 100 }, (_, i) => stream(i));
      return encodeFrame({ dataType: "int32", shape: [100, 10], streams }).length;
    };
    expect(sizeOf(60)).toBe(24 + 48 + 100 * (1 + 12));
    expect(sizeOf(16_000)).toBe(24 + 100 * (2 + 16_000));
  });
});
