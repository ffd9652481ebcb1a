import { rejectionOf, seededRandom, sha256 } from "@scicodecs/testing";
import { FlacArray } from "scicodecs";
import { describe, expect, test } from "vitest";
import {
  arrayOf,
  extremes,
  INTEGER_TYPES,
  keeping,
  rowsOf,
  signal,
} from "../packages/flac-array/test/samples.js";
import { containers } from "./flacarray-containers.js";

const floats = (shape, seed = 1) =>
  FlacArray.from(signal("float32", shape, seed), { quanta: 0.01 });
const failing = (code, message) => ({ code, message: expect.stringContaining(message) });

describe.each(containers)(
  "a flacarray group in $name",
  ({ newGroup, setEntry, holds, open, write, read }) => {
    async function written(flac, options?) {
      const group = await newGroup();
      await write(group, flac, options);
      return group;
    }

    test.each(INTEGER_TYPES)("keeps %s exactly", async (dataType) => {
      const source = extremes(dataType, [2, 17]);
      if (dataType === "uint64") source.data = source.data.map((value) => value % 2n ** 63n);
      const stored = await open(await written(FlacArray.from(source)));
      expect(await stored.read()).toEqual(source);
      expect((await stored.load()).toArray()).toEqual(source);
    });

    test.each([[[9]], [[1, 9]], [[3, 1]], [[1, 1, 9]], [[2, 3, 9]], [[0, 9]], [[2, 0]]])(
      "keeps shape %j",
      async (shape) => {
        const flac = floats(shape);
        const stored = await open(await written(flac));
        expect(stored).toMatchObject({
          shape,
          dataType: "float32",
          byteLength: flac.byteLength,
          formatVersion: "1",
        });
        expect(await stored.read()).toEqual(flac.toArray());
        expect(await stored.streamTable()).toEqual(flac.streamTable);
      },
    );

    test("gives the same parts as the array in memory", async () => {
      const flac = floats([2, 3, 5000]);
      const stored = await open(await written(flac));
      const selection = { keep: keeping(6, [0, 1, 4]), samples: [4000, 4200] };
      const out = new Float32Array(600);
      expect(await stored.read({ ...selection, out })).toEqual(flac.toArray(selection));
      expect(out).toEqual(flac.toArray(selection).data);
      for (const indices of [
        [1, 2, 3],
        [-1, 0],
        [{ step: -1 }, { start: 1 }, { stop: 9, step: -700 }],
      ]) {
        expect(await stored.get(indices)).toEqual(flac.get(indices));
      }
      const loaded = await stored.load({ keep: selection.keep });
      expect(loaded.toArray().data).toEqual(rowsOf(flac.toArray(), [0, 1, 4]));
    });

    test("joins batches, across the container's chunks", async () => {
      const noise = (first, rows) =>
        arrayOf("int32", [rows, 100_000], (i) =>
          Math.imul(i + first * 1e5, i + first * 1e5 + 0x9e3779b1),
        );
      async function* batches() {
        for (const [first, rows] of [
          [0, 3],
          [3, 0],
          [3, 1],
          [4, 4],
        ])
          yield FlacArray.from(noise(first, rows), { level: 0 });
      }
      const { shape, data } = await read(await written(batches()));
      expect([shape, sha256(data)]).toEqual([[8, 100_000], sha256(noise(0, 8).data)]);
    });

    test("finds sample ranges in long streams whose loudness varies", async () => {
      const random = seededRandom(1);
      const source = arrayOf(
        "uint32",
        [2, 600_000],
        (i) => 2 ** (16 + 15 * Math.sin(i / 9e4)) * random(),
      );
      const stored = await open(await written(FlacArray.from(source, { level: 0 })));
      for (let start = 0; start < 600_000; start += 59_999) {
        const samples = [start, start + 10];
        expect((await stored.read({ samples })).data).toEqual(rowsOf(source, [0, 1], samples));
      }
    });

    test("takes single streams as batches, and a shape for them", async () => {
      const streams = [1, 2, 3, 4].map((seed) => floats([9], seed));
      expect((await open(await written(streams))).shape).toEqual([4, 9]);
      const stored = await open(await written(streams, { shape: [2, 2, 9] }));
      expect(await stored.get([1, 0])).toEqual(streams[2].toArray());
    });

    test.each([
      ["no batches", [], {}, "no batches"],
      [
        "a longer batch",
        [floats([2, 9]), floats([2, 10])],
        {},
        "batch 1 is float32 of shape [2, 10]",
      ],
      [
        "another type",
        [floats([2, 9]), FlacArray.from(signal("int32", [2, 9]))],
        {},
        "batch 1 is int32",
      ],
      ["too few streams", [floats([2, 9])], { shape: [3, 9] }, "has 3 streams, but 2"],
      ["too many streams", floats([2, 9]), { shape: [9] }, "but 2 or more"],
      ["plain values", signal("int32", [9]), {}, "a FlacArray"],
      ["a misspelled option", floats([9]), { overwite: true }, '"overwite"'],
    ])("refuses %s, and is then no flacarray", async (_, input, options, message) => {
      const group = await newGroup();
      expect(await rejectionOf(write(group, input, options))).toMatchObject(
        failing("invalid_config", message),
      );
      expect(holds(group)).toBe(false);
    });

    test("refuses a uint64 that Python would read as negative", async () => {
      const flac = FlacArray.from({ data: BigUint64Array.of(1n, 2n ** 63n), shape: [2] });
      expect(await rejectionOf(written(flac))).toMatchObject(
        failing("unsupported_data", "[1] is 9223372036854775808"),
      );
    });

    test("is overwritten only when asked", async () => {
      const [first, smaller, larger] = [floats([1, 900]), floats([7], 2), floats([5, 2000], 3)];
      const group = await written(first);
      expect(holds(group)).toBe(true);
      expect(await rejectionOf(write(group, smaller))).toMatchObject(
        failing("invalid_config", "overwrite: true"),
      );
      await rejectionOf(write(group, [signal("int32", [9])], { overwrite: true }));
      expect(await read(group)).toEqual(first.toArray());
      for (const flac of [smaller, larger]) {
        await write(group, flac, { overwrite: true });
        expect(await read(group)).toEqual(flac.toArray());
      }
    });

    test("is not taken for whole after an interrupted write, and can be written again", async () => {
      const group = await written(floats([2, 9]));
      function* interrupted() {
        yield floats([2, 9], 2);
        throw new Error("unplugged");
      }
      await expect(write(group, interrupted(), { overwrite: true })).rejects.toThrow("unplugged");
      expect(await rejectionOf(open(group))).toMatchObject(failing("corrupt_data", "interrupted"));
      await write(group, floats([3, 9]), { overwrite: true });
      expect(await read(group)).toEqual(floats([3, 9]).toArray());
    });

    test.each([
      ["a start beyond the end", "stream_starts", BigInt64Array.of(2n ** 40n)],
      ["a negative start", "stream_starts", BigInt64Array.of(-1n)],
      ["a start inside a stream", "stream_starts", BigInt64Array.of(3n)],
      ["a stream cut short", "stream_bytes", BigInt64Array.of(60n)],
      ["a negative length", "stream_bytes", BigInt64Array.of(-5n)],
      ["a gain of zero", "stream_gains", Float32Array.of(0)],
    ])("names the stream with %s, and still reads the others", async (_, name, values) => {
      const flac = floats([3, 100]);
      const group = await written(flac);
      setEntry(group, name, 1, values);
      expect(await rejectionOf(read(group))).toMatchObject(failing("corrupt_data", "stream 1: "));
      const keep = [true, false, true];
      expect(await read(group, { keep })).toEqual(flac.toArray({ keep }));
    });

    test("names the stream with a changed byte", async () => {
      const flac = floats([3, 100]);
      const group = await written(flac);
      setEntry(
        group,
        "compressed",
        flac.byteLength - 20,
        Uint8Array.of(flac.streamBytes(2).at(-20) ^ 4),
      );
      expect(await rejectionOf(read(group))).toMatchObject(failing("corrupt_data", "stream 2: "));
    });

    test("refuses what is no group", async () => {
      expect((await rejectionOf(open("signal.h5"))).code).toBe("invalid_config");
      expect([holds(null), holds(await newGroup())]).toEqual([false, false]);
    });
  },
);
