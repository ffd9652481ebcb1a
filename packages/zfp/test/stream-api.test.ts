import { concatBytes, copyValues, permuteAxes, subArray } from "@scicodecs/core/internal";
import { failureOf } from "@scicodecs/testing";
import { zfp } from "@scicodecs/zfp";
import { describe, expect, test } from "vitest";
import { sample } from "./samples.js";

const field = sample("float32", [6, 9, 21], "smooth", 1);
const { shape } = field;

describe("input", () => {
  test.each(["float32", "int64"])("of %s with any strides is coded as its C-order copy", (type) => {
    // Larger than a slab, so that boxes are cut from it.
    const whole = { ...sample(type, [37, 50, 70], "smooth", 2), stride: [3500, 70, 1] };
    const views = [
      permuteAxes(whole, [2, 1, 0]),
      permuteAxes(whole, [1, 0, 2]),
      subArray(whole, [1, 2, 3], [35, 45, 61]),
      { ...whole, shape: [37, 25, 35], stride: [3500, 140, 2] },
      { ...whole, stride: [0, 70, 1] },
    ];
    for (const view of views) {
      const copy = { data: copyValues(view), shape: view.shape };
      expect(Buffer.compare(zfp.compress(view), zfp.compress(copy))).toBe(0);
    }
  });

  test("with no axes is one value, and with an empty axis needs header: false", () => {
    const one = zfp.compress({ data: Float64Array.of(Math.PI), shape: [] });
    expect(zfp.decompress(one)).toMatchObject({ data: Float64Array.of(Math.PI), shape: [1] });
    const empty = { data: new Int32Array(0), shape: [3, 0] };
    expect(failureOf(() => zfp.compress(empty)).message).toContain("header: false");
    const bytes = zfp.compress(empty, { header: false });
    expect(
      zfp.decompress(bytes, { header: false, shape: [3, 0], dataType: "int32" }),
    ).toMatchObject(empty);
  });

  test("with an axis too long for the header, or five axes, is refused", () => {
    const long = { data: new Float32Array(4097), shape: [1, 1, 1, 4097] };
    expect(failureOf(() => zfp.compress(long)).message).toContain("1 to 4096");
    const deep = { data: new Float32Array(1), shape: [1, 1, 1, 1, 1] };
    expect(failureOf(() => zfp.compress(deep)).message).toContain("at most 4 axes");
  });
});

describe("promotion", () => {
  test.each([
    [Int8Array.of(-128, -1, 0, 127, 5), 0, 23],
    [Uint8Array.of(0, 127, 128, 255, 5), 128, 23],
    [Int16Array.of(-32768, -1, 0, 32767, 5), 0, 15],
    [Uint16Array.of(0, 32767, 32768, 65535, 5), 32768, 15],
    [Uint32Array.of(0, 1, 2 ** 31 - 1, 7, 5), 0, 0],
  ])("centres and shifts %o", (data, midpoint, shift) => {
    const bytes = zfp.compress({ data, shape: [5] });
    const promoted = Int32Array.from(data, (value) => (value - midpoint) << shift);
    expect(zfp.decompress(bytes).data).toEqual(promoted);
    expect(zfp.decompress(bytes, { out: data.map(() => 9) }).data).toEqual(data);
  });

  test("clamps what a lossy mode pushes out of range", () => {
    const bytes = zfp.compress({ data: Int32Array.of(-(2 ** 31), -5, 2 ** 31 - 1), shape: [3] });
    expect(zfp.decompress(bytes, { dataType: "uint8" }).data).toEqual(Uint8Array.of(0, 127, 255));
    expect(zfp.decompress(bytes, { dataType: "uint32" }).data).toEqual(
      Uint32Array.of(0, 0, 2 ** 31 - 1),
    );
  });

  test.each([Uint32Array.of(1, 2, 2 ** 31), BigUint64Array.of(1n, 2n, 2n ** 63n)])(
    "refuses an unsigned value with its top bit set",
    (data) => {
      expect(failureOf(() => zfp.compress({ data, shape: [3] })).message).toContain(
        "index [2] is above",
      );
    },
  );
});

describe("decompress", () => {
  const bytes = zfp.compress(field);

  test("reads at any byte alignment, and from an ArrayBuffer", () => {
    for (let offset = 0; offset < 8; offset++) {
      const moved = concatBytes([new Uint8Array(offset), bytes]).subarray(offset);
      expect(zfp.decompress(moved).data).toEqual(field.data);
    }
    expect(zfp.decompress(bytes.slice().buffer).data).toEqual(field.data);
  });

  test("writes only inside `out`, which may hold the stream itself", () => {
    const larger = new Float32Array(field.data.length + 2).fill(7);
    const out = larger.subarray(1, -1);
    const stream = new Uint8Array(larger.buffer, 4, bytes.length);
    stream.set(bytes);
    expect(zfp.decompress(stream, { out }).data).toBe(out);
    expect(larger).toEqual(Float32Array.of(7, ...field.data, 7));
  });

  test.each([8, 64])("walks streams of %i-bit words that follow each other", (wordBits) => {
    const arrays = Array.from({ length: 20 }, (_, seed) =>
      sample("int32", [seed + 1], "sparse", seed),
    );
    let rest = concatBytes(arrays.map((array) => zfp.compress(array, { wordBits })));
    for (const { data } of arrays) {
      const result = zfp.decompress(rest);
      expect(result.data).toEqual(data);
      rest = rest.subarray(result.bytesRead);
    }
    expect(rest.length).toBe(0);
  });

  test.each([
    { reversible: true },
    { tolerance: 0.25 },
    { rate: 5.5 },
    { precision: 9 },
    {
      expert: { minbits: 20, maxbits: 300, maxprec: 20, minexp: -9 },
    },
  ])("gives the same values with and without a header, in %o", (mode) => {
    const whole = zfp.compress(field, mode);
    const { headerBits, ...header } = zfp.readHeader(whole);
    expect(header).toEqual({ dataType: "float32", shape, mode });
    expect(zfp.readHeader(zfp.writeHeader(header))).toEqual({ ...header, headerBits });
    const { data, bitsRead } = zfp.decompress(whole);
    expect(zfp.decompress(whole, header)).toMatchObject({ data, bitsRead });
    const bare = zfp.compress(field, { ...mode, header: false });
    expect(zfp.decompress(bare, header)).toMatchObject({ data, bitsRead: bitsRead - headerBits });
    const skipped = zfp.decompress(whole, {
      dataType: "float32",
      shape,
      ...mode,
      bitOffset: headerBits,
    });
    expect(skipped).toMatchObject({ data, bitsRead });
  });
});

describe("invalid_config names the field", () => {
  test.each([
    [{ tolerence: 0.1 }, '"tolerence"'],
    [{ tolerance: "0.1" }, "tolerance must"],
    [{ tolerance: -1 }, "tolerance must"],
    [{ tolerance: Number.NaN }, "tolerance must"],
    [{ rate: Number.POSITIVE_INFINITY }, "rate must"],
    [{ rate: 600 }, "rate must"],
    [{ precision: 0 }, "precision must"],
    [{ precision: 7.5 }, "precision must"],
    [{ rate: 8, tolerance: 1 }, "tolerance and rate"],
    [{ reversible: false }, "reversible: false"],
    [{ expert: { minbits: 9, maxbits: 8, maxprec: 1, minexp: 0 } }, "maxbits must"],
    [{ expert: { minbits: 1, maxbits: 8, maxprec: 1, minexp: 0 } }, "maxbits 8 is too low"],
    [{ header: "no" }, "header must"],
    [{ check: 0 }, "check must"],
    [{ wordBits: 32 }, "wordBits must"],
  ])("of compress in %o", (options, text) => {
    const { code, message } = failureOf(() => zfp.compress(field, options));
    expect([code, message]).toEqual(["invalid_config", expect.stringContaining(text)]);
  });

  test.each([
    [{ out: new Float32Array(3) }, "out must hold 1134"],
    [{ out: new Float64Array(1134) }, "out asks for float64"],
    [{ dataType: "int32" }, "dataType asks for int32"],
    [{ shape: [6, 9] }, "shape is [6, 9]"],
    [{ header: false, shape }, "needs dataType"],
    [{ rate: 8, mode: { rate: 8 } }, "mode or rate"],
    [{ bitOffset: 96 }, "bitOffset needs"],
  ])("of decompress in case %#", (options, text) => {
    const { code, message } = failureOf(() => zfp.decompress(zfp.compress(field), options));
    expect([code, message]).toEqual(["invalid_config", expect.stringContaining(text)]);
  });
});
