import { bytesOf } from "@scicodecs/core/internal";
import { failureOf, largestError } from "@scicodecs/testing";
import { zfp } from "@scicodecs/zfp";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { OPEN_PARAMS } from "../src/params.js";
import { checksFor } from "../src/stream/trust.js";
import { sample } from "./samples.js";
import {
  floats,
  randomBits,
  seeds,
  shapes,
  textures,
  unlessRefused,
} from "./stream-arbitraries.js";

const RUNS = Number(process.env.SCICODECS_PROPERTY_RUNS ?? 2500);

function errorOf(array, options) {
  const bytes = zfp.compress(array, options);
  return largestError(
    array.data,
    zfp.decompress(bytes, { out: array.data.slice().reverse() }).data,
  );
}

test("reversible mode keeps every bit of every type", () => {
  const types = ["float32", "float64", "int8", "uint8", "int16", "uint16", "int32", "int64"];
  const property = fc.property(
    fc.constantFrom(...types),
    shapes,
    seeds,
    (dataType, shape, seed) => {
      const array = randomBits(dataType, shape, seed);
      const { data } = zfp.decompress(zfp.compress(array), { dataType });
      return Buffer.compare(bytesOf(data), bytesOf(array.data)) === 0;
    },
  );
  fc.assert(property, { seed: 1, numRuns: RUNS });
});

describe.each([
  { dataType: "float32", least: -149, most: 127, digits: 24 },
  { dataType: "float64", least: -1074, most: 1023, digits: 53 },
])("$dataType", ({ dataType, least, most, digits }) => {
  const exponents = fc.oneof(
    fc.integer({ min: -20, max: 20 }),
    fc.integer({ min: least, max: least + digits + 70 }),
    fc.integer({ min: most - 3, max: most }),
  );
  const arrays = fc
    .tuple(shapes, textures, exponents, seeds)
    .map(([shape, texture, exponent, seed]) => ({
      array: floats(dataType, shape, texture, 1.999 * 2 ** exponent, seed),
      exponent,
    }));

  test("is kept bit for bit in reversible mode, at any size", () => {
    const property = fc.property(arrays, ({ array }) => {
      const { data } = zfp.decompress(zfp.compress(array));
      return Buffer.compare(bytesOf(data), bytesOf(array.data)) === 0;
    });
    fc.assert(property, { seed: 2, numRuns: RUNS });
  });

  test("keeps a tolerance or is refused, and is refused only where libzfp's bytes fail", () => {
    const depths = fc.oneof(
      fc.integer({ min: -8, max: 2 }),
      fc.integer({ min: 0, max: digits + 12 }),
    );
    const outcomes = { kept: 0, refused: 0, mended: 0 };
    const property = fc.property(
      arrays,
      depths,
      fc.constantFrom(1, 1.01, 1.6),
      (drawn, depth, factor) => {
        const { array, exponent } = drawn;
        const tolerance = factor * 2 ** Math.min(Math.max(exponent - depth, least), 1023);
        const bytes = unlessRefused("unsupported_data", () => zfp.compress(array, { tolerance }));
        const unchecked = zfp.compress(array, { tolerance, check: false });
        const isSound = largestError(array.data, zfp.decompress(unchecked).data) <= tolerance;
        const isSame = bytes !== undefined && Buffer.compare(bytes, unchecked) === 0;
        outcomes[bytes ? (isSame ? "kept" : "mended") : "refused"]++;
        if (isSound) expect(isSame, "libzfp's sound bytes").toBe(true);
        if (bytes)
          expect(largestError(array.data, zfp.decompress(bytes).data)).toBeLessThanOrEqual(
            tolerance,
          );
      },
    );
    fc.assert(property, { seed: 3, numRuns: 2 * RUNS });
    expect(Math.min(...Object.values(outcomes))).toBeGreaterThan(RUNS / 50);
  });

  test("never comes back infinite from a rate or a precision", () => {
    const modes = fc.oneof(
      fc.record({ rate: fc.integer({ min: 4, max: 40 }) }),
      fc.record({ precision: fc.integer({ min: 1, max: 64 }) }),
    );
    const property = fc.property(arrays, modes, ({ array }, mode) => {
      const bytes = unlessRefused("unsupported_data", () => zfp.compress(array, mode));
      return !bytes || zfp.decompress(bytes).data.every(Number.isFinite);
    });
    fc.assert(property, { seed: 4, numRuns: RUNS });
  });
});

test.each([[[2 ** 18]], [[512, 512]], [[64, 64, 64]], [[16, 16, 32, 32]]])(
  "in shape %j, lifting stays within the least tolerance that is trusted unverified",
  (shape) => {
    const isTrusted = (tolerance) =>
      checksFor("int32", shape.length, OPEN_PARAMS, true, tolerance).firstSuspect > 0;
    let tolerance = 1;
    while (!isTrusted(tolerance)) tolerance++;
    const data = randomBits("int32", shape, 5).data.map((value) => value >> 6);
    const error = errorOf({ data, shape }, { tolerance, check: false });
    expect(error).toBeGreaterThan(0);
    expect(error).toBeLessThanOrEqual(tolerance);
  },
);

test("integers keep a tolerance or are refused", () => {
  const types = fc.constantFrom("int8", "uint8", "int16", "uint16", "int32", "int64");
  const tolerances = fc.constantFrom(0.4, 1, 3, 20, 500, 1e4);
  let kept = 0;
  const property = fc.property(
    types,
    shapes,
    tolerances,
    fc.nat(3),
    seeds,
    (dataType, shape, tolerance, shift, seed) => {
      const array = randomBits(dataType, shape, seed);
      array.data = array.data.map(
        (value) => value >> (dataType === "int64" ? BigInt(shift) : shift),
      );
      const error = unlessRefused("unsupported_data", () => errorOf(array, { tolerance }));
      if (error !== undefined) kept++;
      return error === undefined || error <= tolerance;
    },
  );
  fc.assert(property, { seed: 5, numRuns: RUNS });
  expect(kept).toBeGreaterThan(RUNS / 3);
});

describe("a refusal", () => {
  test.each([Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY])(
    "of %d names its index, in any slab, and the alternatives",
    (value) => {
      const data = new Float32Array(41 * 70 * 90).fill(1);
      data[(40 * 70 + 33) * 90 + 89] = value;
      for (const mode of [{ tolerance: 0.1 }, { rate: 8 }, { precision: 12 }]) {
        const { code, message } = failureOf(() =>
          zfp.compress({ data, shape: [41, 70, 90] }, mode),
        );
        expect(code).toBe("unsupported_data");
        expect(message).toContain(`${value} at index [40, 33, 89]`);
        expect(message).toMatch(/reversible.*zfp-masked/);
      }
    },
  );

  test("of a sentinel's block names a value that would be lost", () => {
    const array = sample("float32", [12, 40], "smooth", 1);
    array.data[5 * 40 + 22] = 9.96921e36;
    const { message } = failureOf(() => zfp.compress(array, { tolerance: 0.01 }));
    expect(message).toMatch(/at index \[4, 20\] would come back off by .* tolerance of 0.01/);
  });

  test("of integers that overflow the transform points to reversible mode", () => {
    const array = { data: Int32Array.of(2 ** 31 - 1, 2 ** 31 - 1, 2 ** 31 - 1, 0), shape: [4] };
    expect(errorOf(array, { precision: 20, check: false })).toBeGreaterThan(2 ** 29);
    expect(failureOf(() => zfp.compress(array, { precision: 20 })).message).toMatch(
      /2\^30.*reversible/,
    );
  });

  test("of a rate too low for the exponent names the least one", () => {
    const { code, message } = failureOf(() =>
      zfp.compress(sample("float64", [40], "smooth", 1), { rate: 1 }),
    );
    expect(code).toBe("invalid_config");
    expect(message).toMatch(/rate 1 is too low.*above 3/);
  });

  test("leaves nothing behind for the next call", () => {
    const array = sample("float32", [5], "smooth", 1);
    const expected = zfp.compress(array, { tolerance: 0.1 });
    const holes = { data: new Float32Array(4000).fill(Number.NaN), shape: [4000] };
    failureOf(() => zfp.compress(holes, { tolerance: 0.1 }));
    expect(zfp.compress(array, { tolerance: 0.1 })).toEqual(expected);
  });
});

test.each([{ tolerance: 1e-40 }, { rate: 24 }, { precision: 24 }])(
  "float32 near 1e-35, which libzfp ruins, is right with %o",
  (mode) => {
    const array = { data: Float32Array.of(1e-35, 2e-35, -3e-35, 1.5e-35), shape: [4] };
    expect(errorOf(array, { ...mode, check: false })).toBeGreaterThan(1e-35);
    expect(errorOf(array, mode)).toBeLessThan(1e-39);
  },
);
