import { kernelMemoryBytes } from "@scicodecs/core/internal";
import {
  corpusEntries,
  corpusPath,
  failureOf,
  hasCorpus,
  readBytes,
  readNpy,
  sha256,
} from "@scicodecs/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { aec, aecCodec, CodecError, szip, szipCodec } from "../src/index.js";
import { aecCases, samples, szipCases } from "./arbitraries.js";

function outcome(action) {
  try {
    return sha256(action().data);
  } catch (error) {
    if (error instanceof CodecError) return error.code;
    throw error;
  }
}

describe.skipIf(!hasCorpus)("the test vectors of CCSDS", () => {
  test("each decodes to its source, and is encoded no longer", () => {
    for (const { path, codec, shape, expected } of corpusEntries("interop/aec/")) {
      const { bits_per_sample: bitsPerSample, block_size: blockSize, rsi, restricted } = codec;
      const options = { bitsPerSample, blockSize, rsi, restricted, preprocess: codec.preprocess };
      const source = readNpy(corpusPath(expected.npy));
      const dataType = `uint${8 * source.data.BYTES_PER_ELEMENT}`;
      const stream = readBytes(corpusPath(path));
      const { data } = aec.decompress(stream, { ...options, dataType, shape });
      expect(sha256(data), path).toBe(expected.sha256);
      expect(aec.compress(source, options).length, path).toBeLessThanOrEqual(stream.length);
    }
  });
});

describe.each([
  ["aec", aec, aecCases],
  ["szip", szip, szipCases],
])("%s", (_, codec, cases) => {
  const holds = (longest, numRuns, check) =>
    fc.assert(
      fc.property(cases(longest), fc.nat(), ({ array, dataType, options }, place) => {
        const decode = (bytes) =>
          outcome(() => codec.decompress(bytes, { ...options, dataType, shape: array.shape }));
        check(codec.compress(array, options), decode, sha256(array.data), place);
      }),
      { seed: 1, numRuns },
    );

  test("is lossless, within a slab and across several", () => {
    holds(3000, 1000, (stream, decode, right) => expect(decode(stream)).toBe(right));
    holds(300_000, 40, (stream, decode, right) => expect(decode(stream)).toBe(right));
  });

  test("every truncation is refused or right", () => {
    holds(200, 100, (stream, decode, right) => {
      const outcomes = Array.from(stream, (_, length) => decode(stream.subarray(0, length)));
      expect(outcomes.filter((found) => found !== right && found !== "corrupt_data")).toEqual([]);
    });
  });

  test("what damage gives does not depend on the call before, and the next call works", () => {
    const other = { data: samples("uint32", 32, 40_000, 5), shape: [40_000] };
    holds(500, 200, (stream, decode, right, place) => {
      const damaged = stream.map((byte, i) => (i === place % stream.length ? ~byte : byte));
      const first = decode(damaged);
      codec.decompress(codec.compress(other), { dataType: "uint32", shape: other.shape });
      expect(decode(damaged)).toBe(first);
      expect(decode(stream)).toBe(right);
    });
  });

  test("a shape that the stream cannot hold is refused before it is allocated", () => {
    const layout = {
      dataType: "uint8",
      shape: [2 ** 40],
      ...(codec === szip && { header: false }),
    };
    expect(failureOf(() => codec.decompress(new Uint8Array(9), layout)).code).toBe("corrupt_data");
  });
});

test("memory does not grow with the array", () => {
  const data = new Uint16Array(2 ** 23).fill(7, 1000);
  const stream = aec.compress({ data, shape: [data.length] });
  aec.decompress(stream, { dataType: "uint16", shape: [data.length] });
  expect(kernelMemoryBytes()).toBeLessThan(data.byteLength / 2);
});

test("an interval far longer than its plain samples is read", () => {
  // No bits split off, then 65535 zeros and a one for each of eight samples.
  const stream = new Uint8Array(65537);
  stream[0] = 0x10;
  for (let sample = 1; sample <= 8; sample++) stream[sample * 8192] = 0x10;
  const layout = { dataType: "uint16", shape: [8], blockSize: 8, rsi: 1, preprocess: false };
  const long = new Uint8Array([...stream, ...stream, ...stream]);
  const { data } = aec.decompress(long, { ...layout, padRsi: true, shape: [24] });
  expect([...data]).toEqual(Array(24).fill(65535));
});

test("without a shape, AEC gives whole blocks and SZIP the length in its header", () => {
  const array = { data: Int16Array.of(5, -3, 8), shape: [3] };
  const { data } = aec.decompress(aec.compress(array), { dataType: "int16" });
  expect([...data]).toEqual([5, -3, ...Array(14).fill(8)]);
  expect(szip.decompress(szip.compress(array), { dataType: "int16" }).data).toEqual(array.data);
});

test("data after the last sample is refused", () => {
  const stream = aec.compress({
    data: samples("uint8", 8, 64, 2).map((_, i) => i * i),
    shape: [64],
  });
  const failure = failureOf(() => aec.decompress(stream, { dataType: "uint8", shape: [32] }));
  expect(failure.message).toMatch(/ends after \d+ of its \d+ bytes/);
});

test.each([
  [aec, Uint16Array, 4096, { bitsPerSample: 12 }],
  [aec, Int16Array, 2048, { bitsPerSample: 12 }],
  [aec, Int16Array, -2049, { bitsPerSample: 12 }],
  [aec, Uint32Array, 2 ** 31, { bitsPerSample: 31 }],
  [szip, Uint8Array, 32, { bitsPerPixel: 5 }],
])("a value too wide is refused by name (%#)", (codec, Values, value, options) => {
  const data = new Values(70_001);
  data[70_000] = value;
  const failure = failureOf(() => codec.compress({ data, shape: [data.length] }, options));
  expect(failure.code).toBe("unsupported_data");
  expect(failure.message).toContain(`the value ${value} at position 70000`);
});

test.each([
  [() => aecCodec({ dataType: "uint8", blockSize: 12 }), /blockSize must be one of/],
  [() => aecCodec({ dataType: "uint8", restricted: true }), /4 at most/],
  [() => aecCodec({ dataType: "uint16", bitsPerSample: 8 }), /from 9 to 16/],
  [() => aecCodec({ dataType: "int16", bitsPerSample: 12, preprocess: false }), /keeps no sign/],
  [() => aecCodec({ dataType: "float64" }), /use SZIP/],
  [() => aecCodec({ dataType: "uint8", rsl: 3 }), /unknown key "rsl"/],
  [() => szipCodec({ dataType: "uint8", pixelsPerBlock: 7 }), /must be even/],
  [
    () => szip.decompress(new Uint8Array(4), { dataType: "uint8", header: false }),
    /needs the shape/,
  ],
])("bad options are named (%#)", (action, message) => {
  expect(failureOf(action).message).toMatch(message);
});
