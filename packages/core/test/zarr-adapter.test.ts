import { rejectionOf } from "@scicodecs/testing";
import { describe, expect, test } from "vitest";
import * as zarr from "zarrita";
import {
  bytesOf,
  contiguousStride,
  contiguousValues,
  countValues,
  registerCodecs,
  valuesOf,
} from "../src/internal.js";

// Stores values as they are, so that a chunk's bytes show what the adapter handed over.
const seen = [];
const plain = {
  kind: "array_to_bytes",
  encode(array, _configuration, chunk) {
    seen.push(chunk);
    return bytesOf(contiguousValues(array)).slice();
  },
  decode: (bytes, _configuration, chunk) => valuesOf(bytes.slice(), chunk.dataType),
};
registerCodecs(zarr.registry, [{ zarr: { names: ["plain"], load: async () => ({ plain }) } }]);

const PLAIN = { name: "plain" };
const transpose = (order) => ({ name: "transpose", configuration: { order } });
const reshape = (shape) => ({ name: "reshape", configuration: { shape } });

async function written(shape, codecs, more = {}) {
  const store = new Map();
  const options = { shape, chunkShape: shape, dtype: "uint8", codecs, ...more };
  const array = await zarr.create(store, options);
  const data = Uint8Array.from({ length: countValues(shape) }, (_, i) => i);
  await zarr.set(array, null, { data, shape, stride: contiguousStride(shape) });
  const key = `/c/${shape.map(() => 0).join("/")}`;
  return { store, key, array, data, chunk: store.get(key), spec: seen.at(-1) };
}

describe("layout codecs", () => {
  // The stored orders are those of NumPy's transpose.
  const cycled = [0, 2, 4, 6, 8, 10, 1, 3, 5, 7, 9, 11];
  const twiceCycled = [0, 6, 1, 7, 2, 8, 3, 9, 4, 10, 5, 11];
  const unchanged = [...Array(12).keys()];

  test.each([
    [[transpose([2, 0, 1])], [2, 2, 3], cycled],
    [[transpose([1, 2, 0])], [3, 2, 2], twiceCycled],
    [[transpose([2, 0, 1]), transpose([2, 0, 1])], [3, 2, 2], twiceCycled],
    [[reshape([[0, 1], -1])], [6, 2], unchanged],
    [[reshape([3, 4])], [3, 4], unchanged],
    [[transpose([2, 0, 1]), reshape([[0], [1, 2]])], [2, 6], cycled],
    [[reshape([1, 12, 1]), { name: "zarrs.squeeze" }], [12], unchanged],
  ])("%j encode shape %j", async (before, encodedShape, stored) => {
    const { array, data, chunk, spec } = await written([2, 3, 2], [...before, PLAIN]);
    expect(spec.shape).toEqual(encodedShape);
    expect([...chunk]).toEqual(stored);
    await zarr.set(array, [1, 0, 1], 99);
    expect(contiguousValues(await zarr.get(array))).toEqual(data.with(7, 99));
  });

  test("reshape also works in front of zarrita's own bytes codec", async () => {
    const bytes = { name: "bytes", configuration: { endian: "little" } };
    const { array, data, chunk } = await written([2, 3, 2], [reshape([-1]), bytes]);
    expect(chunk).toEqual(data);
    expect((await zarr.get(array)).data).toEqual(data);
  });

  test.each([[[5, -1]], [[-1, -1]], [[[1], [0], [2]]], [[[3]]], [[3, [0], 2]], ["12"], [[0, -1]]])(
    "reshape refuses %j",
    async (shape) => {
      const error = await rejectionOf(written([2, 3, 2], [reshape(shape), PLAIN]));
      expect([error.code, error.message]).toEqual([
        "invalid_config",
        expect.stringContaining("shape"),
      ]);
    },
  );

  test("transpose after reshape is refused, since zarrita would scramble it", async () => {
    const codecs = [reshape([2, 2, 3]), transpose([2, 0, 1]), PLAIN];
    expect((await rejectionOf(written([2, 3, 2], codecs))).message).toContain("transpose first");
  });
});

describe("the chunk's description", () => {
  test.each([
    ["float32", 9.96921e36, Math.fround(9.96921e36)],
    ["float32", "0x7fc00000", Number.NaN],
    ["float64", "-Infinity", Number.NEGATIVE_INFINITY],
    ["int64", -5, -5n],
  ])("gives a %s fill value of %s as it is stored", async (dtype, fillValue, expected) => {
    const options = { shape: [1], chunkShape: [1], dtype, fillValue, codecs: [PLAIN] };
    await zarr.set(await zarr.create(new Map(), options), null, dtype === "int64" ? 1n : 1);
    expect(seen.at(-1).fillValue).toBe(expected);
  });

  test("must be numeric", async () => {
    const options = { shape: [1], chunkShape: [1], dtype: "bool", codecs: [PLAIN] };
    const error = await rejectionOf(zarr.set(await zarr.create(new Map(), options), null, true));
    expect(error.code).toBe("unsupported_data");
  });

  test("is checked against what a codec decodes", async () => {
    const { store, key, array, chunk } = await written([4], [PLAIN]);
    store.set(key, chunk.subarray(1));
    expect((await rejectionOf(zarr.get(array))).code).toBe("corrupt_data");
  });
});

describe("crc32c", () => {
  test("writes the checksum of the specification", async () => {
    // RFC 3720, appendix B.4: the bytes 0 to 31.
    const { chunk } = await written([32], [PLAIN, { name: "crc32c" }]);
    expect([...chunk.subarray(32)]).toEqual([0x4e, 0x79, 0xdd, 0x46]);
  });

  test.each([
    { name: "crc32c" },
    { name: "numcodecs.crc32c", configuration: { location: "start" } },
  ])("%j catches every changed byte and every truncation", async (codec) => {
    const { store, key, array, chunk, data } = await written([9], [PLAIN, codec]);
    expect((await zarr.get(array)).data).toEqual(data);
    for (let i = 0; i < chunk.length; i++) {
      for (const damaged of [chunk.with(i, chunk[i] ^ 1), chunk.subarray(0, i)]) {
        store.set(key, damaged);
        expect((await rejectionOf(zarr.get(array))).code).toBe("corrupt_data");
      }
    }
  });
});

test("register checks its arguments", () => {
  expect(() => registerCodecs(zarr, [])).toThrow(/zarr.registry/);
  expect(() => registerCodecs(new Map(), [], { workers: -1 })).toThrow(/workers/);
  expect(() => registerCodecs(new Map(), [], { worker: 2 })).toThrow(/"worker"/);
});
