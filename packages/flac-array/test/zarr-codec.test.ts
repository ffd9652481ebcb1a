import { bytesOf, contiguousValues, dataTypeOf } from "@scicodecs/core/internal";
import { decodeFrame } from "@scicodecs/format/internal";
import {
  corpusEntries,
  corpusPath,
  failureOf,
  hasCorpus,
  largestError,
  readNpy,
  rejectionOf,
  seededRandom,
} from "@scicodecs/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as zarr from "zarrita";
import { flacArrayCodec, register } from "../src/index.js";
import { decodeChunk } from "../src/internal.js";
import { arrayOf, boundOf, extremes, INTEGER_TYPES, signal } from "./samples.js";

register(zarr.registry);

/** Chunks that do not divide the shape, unless `options` give others. */
async function stored(source, configuration, options = {}) {
  const { shape, data } = source;
  const store = new Map();
  const array = await zarr.create(store, {
    shape,
    chunkShape: shape.map((extent) => Math.floor(extent / 2) + 1),
    dtype: dataTypeOf(data),
    codecs: [{ name: "flac-array", configuration }],
    ...options,
  });
  await zarr.set(array, null, source);
  const chunks = [...store].filter(([key]) => key.startsWith("/c")).map(([, bytes]) => bytes);
  return { store, array, chunks, data: contiguousValues(await zarr.get(array)) };
}

function withConfiguration(store, configuration) {
  const metadata = JSON.parse(new TextDecoder().decode(store.get("/zarr.json")));
  metadata.codecs[0].configuration = configuration;
  store.set("/zarr.json", new TextEncoder().encode(JSON.stringify(metadata)));
  return zarr.open(store, { kind: "array" });
}

describe("the flac-array codec", () => {
  test.each(INTEGER_TYPES)("keeps %s exactly", async (dataType) => {
    const source = extremes(dataType, [5, 33]);
    expect((await stored(source, {})).data).toEqual(source.data);
  });

  test("runs its streams along the last axis after a transpose", async () => {
    const source = signal("int32", [40, 3]);
    const codecs = [{ name: "transpose", configuration: { order: [1, 0] } }, flacArrayCodec()];
    const { data, chunks } = await stored(source, {}, { codecs, chunkShape: [40, 3] });
    expect(data).toEqual(source.data);
    const encoded = decodeChunk(chunks[0], { dataType: "int32", shape: [3, 40] });
    expect(encoded.subarray(0, 40)).toEqual(source.data.filter((_, i) => i % 3 === 0));
  });

  test.each([
    [{ quanta: 1, levl: 3 }, '"levl"'],
    [{ quanta: "0.1" }, "quanta must be"],
    [{ quanta: -1 }, "quanta must be"],
    [{ precision: Number.POSITIVE_INFINITY }, "precision must be"],
    [{ quanta: 1, precision: 1 }, "not both"],
    [{ quanta: 1, format: 1 }, "format must be"],
    [{ quanta: 1, level: 1.5 }, "level must be"],
  ])("refuses to write with %j", async (configuration, message) => {
    const expected = { code: "invalid_config", message: expect.stringContaining(message) };
    expect(await rejectionOf(stored(signal("float32", [9]), configuration))).toMatchObject(
      expected,
    );
    expect(failureOf(() => flacArrayCodec(configuration))).toMatchObject(expected);
  });

  test("has no default quantum", async () => {
    expect((await rejectionOf(stored(signal("float32", [9]), {}))).message).toContain(
      "needs quanta",
    );
  });

  test("reads past extra keys, and refuses a newer format by name", async () => {
    const { store, data } = await stored(signal("float32", [9]), { quanta: 0.1 });
    const annotated = await withConfiguration(store, { format: "1", writer: "other" });
    expect((await zarr.get(annotated)).data).toEqual(data);
    expect(
      await rejectionOf(zarr.get(await withConfiguration(store, { format: "2" }))),
    ).toMatchObject({
      code: "unsupported_version",
      message: expect.stringContaining('format "2"'),
    });
  });

  test("refuses a chunk of another shape or type", async () => {
    const { chunks } = await stored(signal("int32", [2, 6]), {}, { chunkShape: [2, 6] });
    for (const chunk of [
      { dataType: "int32", shape: [3, 4] },
      { dataType: "uint32", shape: [2, 6] },
    ]) {
      expect(failureOf(() => decodeChunk(chunks[0], chunk)).code).toBe("corrupt_data");
    }
  });

  test("notices every truncation and every changed byte of a chunk", async () => {
    const source = signal("float32", [2, 30]);
    source.data[7] = Number.NaN;
    const [bytes] = (await stored(source, { quanta: 0.1 }, { chunkShape: [2, 30] })).chunks;
    const damaged = [...bytes.keys()].flatMap((at) => [
      bytes.subarray(0, at),
      ...[1, 0x10, 0xff].map((flip) => bytes.with(at, bytes[at] ^ flip)),
    ]);
    const chunk = { dataType: "float32", shape: [2, 30] };
    const codes = damaged.map((input) => failureOf(() => decodeChunk(input, chunk)).code);
    expect(new Set(codes)).toEqual(new Set(["corrupt_data"]));
  });
});

describe("missing values", () => {
  test.each(["float32", "float64"])("come back bit for bit from %s", async (dataType) => {
    const holes = [Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, 9.96921e36];
    const cell = fc.oneof(
      fc.double({ min: -1e3, max: 1e3, noNaN: true }),
      fc.constantFrom(...holes),
    );
    const rule = fc.constantFrom({ quanta: 0.01 }, { precision: 5.5 });
    const cells = fc.array(cell, { minLength: 21, maxLength: 21 });
    const property = fc.asyncProperty(cells, rule, async (values, configuration) => {
      const source = arrayOf(dataType, [3, 7], (i) =>
        Math.abs(values[i]) < 1e4 ? Math.round(values[i] * 7) / 7 : values[i],
      );
      const { data } = await stored(source, configuration, { fillValue: 9.96921e36 });
      expect(largestError(source.data, data)).toBeLessThanOrEqual(0.0053);
    });
    await fc.assert(property, { seed: 4, numRuns: 100 });
  });

  test("keep the payload of a NaN", async () => {
    const source = signal("float32", [8]);
    new Uint32Array(source.data.buffer)[2] = 0xffc01234;
    const { chunks } = await stored(source, { quanta: 1 }, { chunkShape: [8] });
    const decoded = decodeChunk(chunks[0], { dataType: "float32", shape: [8] });
    expect(bytesOf(decoded).subarray(8, 12)).toEqual(bytesOf(source.data).subarray(8, 12));
  });

  test("do not coarsen the quantum that precision gives", async () => {
    const source = { data: Float64Array.of(-1, 1, -9999, -1, 1), shape: [5], stride: [1] };
    const { chunks } = await stored(
      source,
      { precision: 2 },
      { chunkShape: [8], fillValue: -9999 },
    );
    expect(decodeFrame(chunks[0]).gains[0]).toBeCloseTo(100);
  });

  test("cost little as an integer sentinel", async () => {
    const source = signal("int32", [4, 2000]);
    for (let i = 0; i < 8000; i += 97) source.data[i] = -(2 ** 31);
    const options = { chunkShape: [4, 2000] };
    const masked = await stored(source, {}, { ...options, fillValue: -(2 ** 31) });
    expect(masked.data).toEqual(source.data);
    expect(masked.chunks[0].length).toBeLessThan(
      (await stored(source, {}, options)).chunks[0].length / 2,
    );
  });
});

test.each([
  ["float32", 1e-2],
  ["float32", 1e-4],
  ["float32", 5.3e-5],
  ["float32", 3e-5],
  ["float32", 1e-7],
  ["float32", 1e-6],
  ["float64", 1e-3],
  ["float64", 3e-14],
])("partial writes of %s with quanta %d add no error", async (dataType, quanta) => {
  const source = signal(dataType, [2, 200]);
  const { array } = await stored(
    source,
    { quanta },
    { chunkShape: [2, 200], fillValue: Number.NaN },
  );
  const random = seededRandom(5);
  for (let write = 0; write < 300; write++) {
    // Each write moves the stream's range, and with it the offset.
    source.data[0] = 220 * random() - 110;
    await zarr.set(array, [0, 0], source.data[0]);
  }
  const error = largestError(source.data, (await zarr.get(array)).data);
  expect(error).toBeLessThanOrEqual(boundOf(source.data, quanta));
});

describe.skipIf(!hasCorpus)("real data", () => {
  test.each(corpusEntries("real/"))("$path keeps its bound and its holes", async ({ path }) => {
    const source = readNpy(corpusPath(path));
    const isFloat = dataTypeOf(source.data).startsWith("float");
    const finite = source.data.filter(Number.isFinite).sort();
    const quanta = (finite.at(-1) - finite[0]) / 1e4;
    const { data, chunks } = await stored(source, isFloat ? { quanta } : {});
    const error = largestError(contiguousValues(source), data);
    expect(error).toBeLessThanOrEqual(isFloat ? boundOf(source.data, quanta) : 0);
    expect(chunks.reduce((sum, chunk) => sum + chunk.length, 0)).toBeLessThan(
      source.data.byteLength,
    );
  });
});
