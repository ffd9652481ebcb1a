import { failureOf } from "@scicodecs/testing";
import { expect, test } from "vitest";
import { pcodec } from "../src/index.js";
import { flat } from "./support.js";

const data = Int32Array.of(1, 2, 3, 4, 5, 6);
const bytes = pcodec.compress({ data, shape: [2, 3] });

test("a stream has a type but no shape", () => {
  const whole = { data, dataType: "int32", bytesRead: bytes.length };
  expect(pcodec.decompress(bytes)).toEqual({ ...whole, shape: [6], stride: [1] });
  expect(pcodec.decompress(bytes, { shape: [3, 2] })).toEqual({
    ...whole,
    shape: [3, 2],
    stride: [2, 1],
  });
});

test("strided arrays are coded in C order", () => {
  const transposed = pcodec.compress({ data, shape: [3, 2], stride: [1, 3] });
  expect([...pcodec.decompress(transposed).data]).toEqual([1, 4, 2, 5, 3, 6]);
});

test("input may be an ArrayBuffer, or a Buffer at any offset with more after it", () => {
  expect(pcodec.decompress(bytes.slice().buffer).data).toEqual(data);
  const inside = Buffer.concat([Buffer.of(9), bytes, bytes]).subarray(1);
  expect(pcodec.decompress(inside)).toMatchObject({ data, bytesRead: bytes.length });
});

test("out receives the values and nothing around it changes", () => {
  const around = new Int32Array(8).fill(-1);
  const out = around.subarray(1, 7);
  expect(pcodec.decompress(bytes, { out }).data).toBe(out);
  expect([...around]).toEqual([-1, 1, 2, 3, 4, 5, 6, -1]);
});

test("an empty array keeps its type, and an empty stream without one takes the caller's", () => {
  expect(pcodec.decompress(pcodec.compress(flat(new Int16Array()))).data).toEqual(new Int16Array());
  const typeless = Uint8Array.of(0x70, 0x63, 0x6f, 0x21, 3, 0, 0, 4, 1, 0);
  expect(pcodec.decompress(typeless, { dataType: "uint8" }).data).toEqual(new Uint8Array());
});

test("float16 goes as bits anywhere, and as values where there is a Float16Array", () => {
  const bits = Uint16Array.of(0x3c00, 0xc000);
  const halves = pcodec.compress(flat(bits), { float16Bits: true });
  const out = new Uint16Array(2);
  expect(pcodec.decompress(halves, { float16Bits: true, out })).toMatchObject({
    data: bits,
    dataType: "float16",
  });
  expect(failureOf(() => pcodec.decompress(halves, { out })).code).toBe("corrupt_data");
  if ("Float16Array" in globalThis) expect([...pcodec.decompress(halves).data]).toEqual([1, -2]);
  else expect(failureOf(() => pcodec.decompress(halves)).message).toMatch(/float16Bits/);
});

test.each([
  [{ shape: [7] }, "corrupt_data", /holds 6 values, but 7/],
  [{ shape: [5] }, "corrupt_data", /at least 6 values, but 5/],
  [{ dataType: "uint32" }, "corrupt_data", /holds int32 values, but uint32/],
  [{ out: new Float32Array(6) }, "corrupt_data", /holds int32 values, but float32/],
  [{ out: new Int32Array(5), shape: [6] }, "invalid_config", /out must hold 6/],
  [{ out: [0] }, "invalid_config", /out must be a typed array/],
  [{ out: new Int32Array(bytes.buffer, 0, 2) }, "invalid_config", /overlaps/],
  [{ dtype: "int32" }, "invalid_config", /unknown key "dtype"/],
])("decompress refuses %j", (options, code, message) => {
  const error = failureOf(() => pcodec.decompress(bytes, options));
  expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
});

test.each([
  [Int32Array, { level: 13 }, /level must be an integer from 0 to 12/],
  [Int32Array, { pageSize: 0 }, /pageSize/],
  [Int32Array, { mode: "fast" }, /mode must be/],
  [Int32Array, { mode: { intMult: 2, floatMult: 2 } }, /mode must be/],
  [Int32Array, { mode: { floatMult: 0.1 } }, /does not fit int32/],
  [Int16Array, { mode: { intMult: 65536 } }, /does not fit int16/],
  [Float32Array, { mode: { intMult: 2 } }, /does not fit float32/],
  [Float32Array, { mode: { floatMult: 1e60 } }, /does not fit float32/],
  [Float32Array, { mode: { floatQuant: 24 } }, /does not fit float32/],
  [Float32Array, { delta: { consecutive: 8 } }, /from 0 to 7/],
  [Float64Array, { delta: { conv1: 2 } }, /up to 32 bits/],
  [Float32Array, { float16Bits: true }, /needs a Uint16Array/],
  [Float32Array, { tolerance: 1 }, /unknown key "tolerance"/],
])("compress refuses %o with %j", (Values, options, message) => {
  const error = failureOf(() => pcodec.compress(flat(new Values(3)), options));
  expect(error).toMatchObject({ code: "invalid_config", message: expect.stringMatching(message) });
});
