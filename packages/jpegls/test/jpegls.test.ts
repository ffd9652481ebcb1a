import { setLimits } from "@scicodecs/core";
import { failureOf, largestError, sha256 } from "@scicodecs/testing";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { CodecError, jpegls, jpeglsCodec } from "../src/index.js";
import { image } from "./images.js";

const cases = (longest) =>
  fc
    .record({
      extents: fc.array(fc.integer({ min: 1, max: longest }), { minLength: 2, maxLength: 2 }),
      components: fc.constantFrom([], [2], [3], [4]),
      bitsPerSample: fc.integer({ min: 2, max: 16 }),
      tolerance: fc.constantFrom(0, 0, 1, 5, 255),
      planar: fc.boolean(),
      noise: fc.constantFrom(0, 0.05, 1),
    })
    .map(({ extents, components, noise, ...options }) => {
      const shape = options.planar ? [...components, ...extents] : [...extents, ...components];
      options.tolerance = Math.min(options.tolerance, 2 ** (options.bitsPerSample - 1) - 1);
      return [image(shape, options.bitsPerSample, noise), options];
    });

test("every image comes back within its tolerance", () => {
  fc.assert(
    fc.property(cases(150), ([array, options]) => {
      const back = jpegls.decompress(jpegls.compress(array, options), { planar: options.planar });
      const { bitsPerSample, tolerance } = options;
      expect(back).toMatchObject({ shape: array.shape, bitsPerSample, tolerance });
      expect(largestError(array.data, back.data)).toBeLessThanOrEqual(tolerance);
    }),
    { seed: 1, numRuns: 150 },
  );
});

test.each([
  [[300, 300], 8],
  [[200, 200, 3], 16],
  [[1, 65_535], 16],
])("noise of shape %j, which grows, is still written", (shape, bits) => {
  const array = image(shape, bits, 1);
  const stream = jpegls.compress(array);
  expect(stream.length).toBeGreaterThan(array.data.byteLength + 2000);
  expect(sha256(jpegls.decompress(stream).data)).toBe(sha256(array.data));
});

test("every truncation is refused", () => {
  fc.assert(
    fc.property(cases(8), ([array, options]) => {
      const stream = jpegls.compress(array, options);
      const cut = (_, length) =>
        failureOf(() => jpegls.decompress(stream.subarray(0, length))).code;
      expect(new Set(Array.from(stream, cut))).toEqual(new Set(["corrupt_data"]));
    }),
    { seed: 2, numRuns: 30 },
  );
});

test("damage gives a CodecError or its own values, and the next call works", () => {
  const array = image([12, 12, 3], 12, 0.05);
  const stream = jpegls.compress(array, { bitsPerSample: 12 });
  const other = jpegls.compress(image([40, 40], 16, 1));
  const outcome = (bytes) => {
    try {
      return sha256(jpegls.decompress(bytes).data);
    } catch (error) {
      expect(error).toBeInstanceOf(CodecError);
      return error.message;
    }
  };
  const outcomes = Array.from(stream, (byte, at) => {
    const damaged = stream.with(at, byte ^ (1 << (at % 8)));
    const first = outcome(damaged);
    jpegls.decompress(other);
    expect(outcome(damaged)).toBe(first);
    expect(outcome(stream)).toBe(sha256(array.data));
    return first;
  });
  // Enough for the library's instance to be replaced several times.
  expect(outcomes.filter((found) => found.includes("CharLS")).length).toBeGreaterThan(128);
});

test("a size is checked against the stream's length and the limit", () => {
  const stream = jpegls.compress(image([20, 20], 8, 0));
  const huge = stream.slice().fill(0xff, 7, 11);
  expect(failureOf(() => jpegls.decompress(huge)).message).toContain("cannot hold 65535 × 65535");
  onTestFinished(() => setLimits({ maxArrayBytes: 8 * 2 ** 30 }));
  setLimits({ maxArrayBytes: 399 });
  expect(failureOf(() => jpegls.decompress(stream)).code).toBe("limit_exceeded");
});

test.each([
  [
    { data: Uint16Array.of(1, 1024), shape: [1, 2] },
    { bitsPerSample: 10 },
    /1024 at index \[0, 1\]/,
  ],
  [{ data: new Int16Array(4), shape: [2, 2] }, {}, /takes uint8 and uint16, not int16/],
  [image([2, 2, 5], 8, 0), {}, /up to 4 components/],
  [image([1, 65_537], 8, 0), {}, /up to 65535 pixels each way/],
  [image([4], 8, 0), {}, /not shape \[4\]/],
  [image([2, 2], 16, 0), { bitsPerSample: 8 }, /from 9 to 16/],
  [image([2, 2], 8, 0), { tolerance: 128 }, /from 0 to 127/],
  [image([2, 2], 8, 0), { tolerance: 0.5 }, /an integer/],
])("what JPEG-LS cannot hold is refused (%#)", (array, options, message) => {
  expect(failureOf(() => jpegls.compress(array, options)).message).toMatch(message);
});

test("the Zarr metadata has only the keys that are needed", () => {
  expect(jpeglsCodec().configuration).toEqual({});
  expect(jpeglsCodec({ tolerance: 2, planar: true }).configuration).toEqual({
    level: 2,
    planar: true,
  });
});
