import { expect, test } from "vitest";
import { pcodec } from "../src/index.js";
import { decode, encode, firstChunk, fixtures, flat, randomOf, sample } from "./support.js";

const COUNT = 20_000;

function generate(Values, value) {
  const random = randomOf(9);
  return Values.from({ length: COUNT }, (_, at) => value(random, at));
}

const whole = (random, bits) => Math.floor(random() * 2 ** bits);

// Each has `bits` of true randomness a value, which only the right mode and delta come near.
test.each([
  [
    "milliseconds of whole seconds",
    "intMult",
    "none",
    20,
    BigInt64Array,
    (r) => 17n * 10n ** 11n + 1000n * BigInt(whole(r, 20)),
  ],
  ["cents", "floatMult", "none", 30, Float64Array, (r) => whole(r, 30) * 0.01],
  ["whole float32", "floatMult", "none", 14, Float32Array, (r) => whole(r, 14) - 5000],
  [
    "multiples of 0.25 among NaN",
    "floatMult",
    "none",
    8,
    Float32Array,
    (r) => (r() < 0.5 ? Number.NaN : whole(r, 14) / 4),
  ],
  [
    "counts times a gain",
    "floatMult",
    "none",
    16,
    Float64Array,
    (r) => (whole(r, 16) - 9999) * 0.00123456789012345,
  ],
  [
    "float32 counts times a gain",
    "floatMult",
    "none",
    12,
    Float32Array,
    (r) => whole(r, 12) * Math.fround(Math.PI),
  ],
  [
    "widened float32",
    "floatQuant",
    "none",
    28,
    Float64Array,
    (r) => Math.fround((1 + r()) * 2 ** whole(r, 5)),
  ],
  ["a noisy parabola", "classic", "consecutive", 3.5, Int32Array, (r, at) => at * at + whole(r, 2)],
  [
    "interleaved channels",
    "classic",
    "lookback",
    3,
    Uint32Array,
    (r, at) => Math.imul((at % 900) ** 3, 0x9e3779b1) + whole(r, 2),
  ],
])("auto finds the structure of %s", (_name, mode, delta, bits, Values, value) => {
  const bytes = pcodec.compress(flat(generate(Values, value)));
  const chunk = firstChunk(bytes);
  expect([chunk.mode.name, chunk.delta.name]).toEqual([mode, delta]);
  expect((8 * bytes.length) / COUNT).toBeLessThan(bits + (delta === "lookback" ? 4 : 0.3));
});

test("conv1 predicts a resonance that no order of differences does", () => {
  const data = generate(Int16Array, (r, at) => 9000 * Math.sin(1.3 * at) + 3 * r());
  const size = (delta) => pcodec.compress(flat(data), { delta }).length;
  expect(size({ conv1: 4 })).toBeLessThan(0.3 * size("none"));
  expect(size({ conv1: 4 })).toBeLessThan(0.3 * size({ consecutive: 2 }));
});

test("a dictionary codes scattered values by their frequency", () => {
  const data = sample("uint64", COUNT, "few", 1);
  const bytes = encode(data, "uint64", { mode: "dict", level: 4 });
  expect(firstChunk(bytes).mode.name).toBe("dict");
  expect(bytes.length).toBeLessThan(
    0.5 * encode(data, "uint64", { level: 4, delta: "none" }).length,
  );
});

test.each([
  [1, "float32", "multiples", {}],
  [1, "int64", "wave", {}],
  [2, "int16", "wave", {}],
  [2, "float32", "coarse", { mode: { floatQuant: 6 } }],
  [3, "int32", "repeats", {}],
  [4, "int32", "few", { mode: "dict" }],
  [4, "int32", "wave", { delta: { conv1: 2 } }],
  [4, "uint8", "wave", {}],
])("format %i is the oldest that holds %s %s with %j", (major, dataType, pattern, options) => {
  const bytes = encode(sample(dataType, 3000, pattern, 1), dataType, options);
  expect([bytes[4], firstChunk(bytes).major]).toEqual([2, major]);
});

test("the fixtures' values take no more room than pcodec gave them", () => {
  let [ours, theirs] = [0, 0];
  for (const { bytes, dataType } of fixtures()) {
    ours += encode(decode(bytes).data, dataType).length;
    theirs += bytes.length;
  }
  expect(ours).toBeLessThanOrEqual(theirs);
});
