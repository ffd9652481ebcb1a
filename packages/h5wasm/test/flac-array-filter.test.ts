import { decodeFrame } from "@scicodecs/format/internal";
import { failureOf, largestError } from "@scicodecs/testing";
import { describe, expect, test } from "vitest";
import { flacArrayFilter, loadFilter, readFlacArrayFilter } from "../src/index.js";
import { freshH5wasm, NEWEST, OLDEST } from "./fresh.js";
import { FIXTURE, walk } from "./samples.js";

const grid = { name: "x", shape: [5, 70], chunks: [2, 64] };

describe.each([NEWEST, OLDEST])("on %s", async (build) => {
  const [writer, reader] = [await freshH5wasm(build), await freshH5wasm(build)];
  const written = (data, options) => {
    const file = writer.create();
    file.create_dataset({ ...grid, data, ...flacArrayFilter(options) });
    return writer.finish(file);
  };
  const roundTrip = (data, options) => reader.open(written(data, options)).get("x").value;

  const INTEGERS = [Int8Array, Uint8Array, Int16Array, Uint16Array, Int32Array, Uint32Array];
  test.each([...INTEGERS, BigInt64Array, BigUint64Array])("%o is lossless", (Values) => {
    const data = walk(Values, 350, Values.name.length);
    new Uint8Array(data.buffer).fill(0xff, 8, 16);
    expect(roundTrip(data)).toEqual(data);
  });

  test.each([Float32Array, Float64Array])("%o keeps its quanta and its holes", (Values) => {
    const data = walk(Values, 350, 7);
    data.set([Number.NaN, Number.POSITIVE_INFINITY, 9.96921e36, Number.NEGATIVE_INFINITY], 62);
    const error = largestError(data, roundTrip(data, { quanta: 0.25, fillValue: 9.96921e36 }));
    expect(error).toBeGreaterThan(0.1);
    expect(error).toBeLessThanOrEqual(0.125);
  });

  test.each([0, Number.NaN])("padding does not coarsen precision, with fill %d", (fillValue) => {
    const data = Float64Array.from({ length: 350 }, (_, i) => 1e6 + Math.sin(i));
    expect(largestError(data, roundTrip(data, { precision: 2, fillValue }))).toBeLessThan(0.005);
  });

  test("the options are stored as documented, and read back", () => {
    const options = { quanta: 0.5, level: 2, fillValue: -2 };
    const dataset = reader.open(written(walk(Float32Array, 350), options)).get("x");
    const cd_values = [1, 2, 1, 0, 0x3fe00000, 0, 0xc0000000];
    expect(dataset.filters).toEqual([{ id: 47011, name: "flac-array", cd_values }]);
    expect(readFlacArrayFilter(dataset)).toEqual(options);
    expect(readFlacArrayFilter(reader.open(FIXTURE).get("others/gzip"))).toBeUndefined();
  });

  test("rewriting part of a chunk adds no error to the rest", () => {
    const data = walk(Float64Array, 350, 8);
    const dataset = reader.open(written(data, { quanta: 0.25 }), "a").get("x");
    for (let column = 0; column < 70; column += 7) {
      data[column] = 5 * column + 0.1;
      const cell = [0, column].map((index) => [index, index + 1]);
      dataset.write_slice(cell, [data[column]]);
    }
    expect(largestError(data, dataset.value)).toBeLessThanOrEqual(0.125);
  });

  test("a big-endian dataset holds little-endian frames", async () => {
    const data = walk(Int16Array, 130, 9);
    const file = writer.open(FIXTURE, "a");
    file.get("others/flac-big-endian").write_slice([], data);
    const bytes = writer.finish(file);
    expect(reader.open(bytes).get("others/flac-big-endian").value).toEqual(data);
    const corner = Int16Array.from({ length: 64 }, (_, i) => data[13 * (i >> 3) + (i & 7)]);
    const frame = await frameOf(corner, "int16", [8, 8]);
    expect(Buffer.from(bytes).includes(frame)).toBe(true);
  });

  test("every changed byte of a chunk is caught or harmless", async () => {
    const data = walk(Int32Array, 16, 10);
    const file = writer.create();
    file.create_dataset({ name: "x", data, chunks: [16], ...flacArrayFilter() });
    const bytes = writer.finish(file);
    const frame = await frameOf(data, "int32", [16]);
    expect(decodeFrame(frame)).toMatchObject({ dataType: "int32", shape: [16] });
    const start = Buffer.from(bytes).indexOf(frame);
    let caught = 0;
    for (let at = start; at < start + frame.length; at++) {
      const damaged = reader.open(bytes.with(at, bytes[at] ^ 4));
      try {
        expect(damaged.get("x").value).toEqual(data);
      } catch (error) {
        expect(error.name).toBe("CodecError");
        expect(error.message).toMatch(/^dataset \/x/);
        caught++;
      }
      damaged.close();
    }
    expect(caught).toBeGreaterThan(frame.length / 2);
  });

  test.each([
    [{}, "invalid_config", /needs quanta/],
    [flacArrayFilter({ precision: 2, fillValue: -9 }), "invalid_config", /-9 needs quanta/],
    [flacArrayFilter({ quanta: 1e-30 }), "unsupported_data", /chunk at \[0, 0\]/],
    [{ compression_opts: [2, 5, 1] }, "unsupported_version", /format 2/],
    [{ compression_opts: [1, 5, 3, 0, 0] }, "invalid_config", /flacArrayFilter/],
    [{ data: Array(350).fill("a"), dtype: "S4" }, "unsupported_data", /no other type/],
  ])("a refusal leaves no dataset: %#", (settings, code, message) => {
    const file = writer.create();
    const data = walk(Float32Array, 350);
    const create = () => file.create_dataset({ ...grid, data, ...flacArrayFilter(), ...settings });
    const error = failureOf(create);
    expect(error.message).toMatch(message);
    expect(error.code).toBe(code);
    expect(file.keys()).toEqual([]);
  });
});

async function frameOf(data, dataType, shape) {
  const filter = await loadFilter("flac-array");
  const chunk = { dataType, shape, first: true, bigEndian: false };
  return filter.encode(new Uint8Array(data.buffer), flacArrayFilter().compression_opts, chunk);
}

test.each([
  [{ quantum: 1 }, /unknown key "quantum"/],
  [{ quanta: 1, precision: 1 }, /not both/],
  [{ level: 9 }, /level must be/],
  [{ fillValue: "0" }, /fillValue must be a number/],
])("flacArrayFilter refuses %j", (options, message) => {
  expect(failureOf(() => flacArrayFilter(options)).message).toMatch(message);
});
