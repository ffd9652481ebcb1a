import { CodecError } from "@scicodecs/core";
import { concatBytes } from "@scicodecs/core/internal";
import { failureOf, fixturePath, readBytes, readNpy } from "@scicodecs/testing";
import { describe, expect, test } from "vitest";
import { decodeFlac, encodeStream } from "../src/stream/index.js";
import { randomFile } from "./stream-builder.js";
import { decodeLike, sameBits, signal } from "./stream-samples.js";

function isRefusedOrRight(decode, values) {
  try {
    return sameBits(decode(), values);
  } catch (error) {
    if (error instanceof CodecError) return error.code === "corrupt_data";
    throw error;
  }
}

/** Every value of each byte of the metadata and first header, and three of each byte after. */
function* changesOf(bytes) {
  const everyMask = Array.from({ length: 255 }, (_, i) => i + 1);
  for (let at = 0; at < bytes.length; at++) {
    for (const mask of at < 52 ? everyMask : [1 << (at % 8), 0xff, bytes[at] || 1]) {
      yield [`byte ${at} ^ ${mask}`, bytes.with(at, bytes[at] ^ mask)];
    }
  }
}

function wrongChanges(bytes, values, decode) {
  const wrong = [];
  for (const [name, changed] of changesOf(bytes)) {
    if (!isRefusedOrRight(() => decode(changed), values)) wrong.push(name);
  }
  return wrong;
}

const ours = (values) => ({ data: values, bytes: encodeStream(values, { level: 5 }) });

describe.each([
  { name: "ours", ...ours(signal(Int32Array, "ramp", 8300, 30)) },
  { name: "ours, 64-bit", ...ours(signal(BigInt64Array, "noisyTone", 150, 2 ** 34)) },
  {
    name: "many frames",
    ...randomFile(5, { bitDepth: 32, channels: 1, frames: 9, blockSize: 16 }),
  },
  {
    name: "flacarray's",
    data: readNpy(fixturePath("flac/int64-side.npy")).data,
    bytes: readBytes(fixturePath("flac/int64-side.flac")),
  },
])("a stream ($name)", ({ bytes, data }) => {
  test("refuses every truncation", () => {
    for (let length = 0; length < bytes.length; length++) {
      expect(failureOf(() => decodeLike(data, bytes.subarray(0, length))).code).toBe(
        "corrupt_data",
      );
    }
  });

  test("refuses every changed byte or gives the right values, whole and in part", () => {
    expect(wrongChanges(bytes, data, (changed) => decodeLike(data, changed))).toEqual([]);
    const start = Math.floor(data.length * 0.6);
    const part = data.subarray(start, start + 10);
    const options = { start, streamLength: data.length };
    expect(wrongChanges(bytes, part, (changed) => decodeLike(part, changed, options))).toEqual([]);
    expect(sameBits(decodeLike(data, bytes), data)).toBe(true);
  });

  test("refuses another length, and bytes after its end", () => {
    for (const length of [data.length - 1, data.length + 1]) {
      const error = failureOf(() => decodeLike(new data.constructor(length), bytes));
      expect(error.message).toMatch(`samples, not ${length}`);
    }
    const longer = concatBytes([bytes, Uint8Array.of(0)]);
    expect(failureOf(() => decodeLike(data, longer)).code).toBe("corrupt_data");
  });
});

test("a file that states its length refuses every truncation and every harmful change", () => {
  const format = { bitDepth: 13, channels: 2, blockSize: 24, isVariable: true };
  const { bytes, data } = randomFile(6, format);
  expect(wrongChanges(bytes, data, (changed) => decodeFlac(changed).data)).toEqual([]);
  for (let length = 0; length < bytes.length; length++) {
    expect(failureOf(() => decodeFlac(bytes.subarray(0, length))).code).toBe("corrupt_data");
  }
});

test("frames that are repeated, swapped or missing are refused", () => {
  const values = Int32Array.from({ length: 3 * 4096 }, (_, i) => i >> 12);
  const { bytes } = ours(values);
  const frameBytes = (bytes.length - 42) / 3;
  const frameAt = (n) => bytes.subarray(42 + n * frameBytes, 42 + (n + 1) * frameBytes);
  const joined = (order) => concatBytes([bytes.subarray(0, 42), ...order.map(frameAt)]);
  expect(joined([0, 1, 2])).toEqual(bytes);
  for (const order of [
    [0, 1, 1],
    [0, 2, 1],
    [0, 2],
    [1, 2],
  ]) {
    expect(failureOf(() => decodeLike(values, joined(order))).message).toMatch("out of sequence");
  }
});
