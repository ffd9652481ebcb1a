import { bytesOf, kernelMemoryBytes } from "@scicodecs/core/internal";
import fc from "fast-check";
import { expect, test } from "vitest";
import { pcodec } from "../src/index.js";
import {
  arrayOf,
  choicesFor,
  DATA_TYPES,
  decode,
  encode,
  PATTERNS,
  randomBytes,
  randomOf,
  sameBits,
  sample,
} from "./support.js";

const optionsFor = (dataType) => {
  const { modes, deltas } = choicesFor(dataType);
  return fc.record({
    level: fc.integer({ min: 0, max: 12 }),
    mode: fc.constantFrom(...modes),
    delta: fc.constantFrom(...deltas),
    pageSize: fc.constantFrom(undefined, undefined, 257, 1000),
  });
};

const counts = fc.oneof(fc.nat(40), fc.integer({ min: 250, max: 290 }), fc.nat(2500));

test.each(DATA_TYPES)("%s comes back bit for bit, whatever the options", (dataType) => {
  const arrays = fc.tuple(counts, fc.constantFrom(...PATTERNS), fc.nat());
  const property = fc.property(arrays, optionsFor(dataType), ([count, pattern, seed], options) => {
    const data = sample(dataType, count, pattern, seed);
    const bytes = encode(data, dataType, options);
    const back = decode(bytes);
    expect([back.dataType, back.bytesRead]).toEqual([dataType, bytes.length]);
    expect(sameBits(back.data, data)).toBe(true);
    const chunks = Math.ceil(count / (options.pageSize ?? 2 ** 18));
    expect(bytes.length).toBeLessThanOrEqual(data.byteLength + 12 + 40 * chunks);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test.each(["float32", "float64"])("%s of any magnitude survives any base", (dataType) => {
  const floats = dataType === "float32" ? fc.float : fc.double;
  const bases = floats({ min: 0, minExcluded: true, noNaN: true, noDefaultInfinity: true });
  const property = fc.property(fc.array(floats(), { maxLength: 30 }), bases, (values, base) => {
    // Repeated, so that coding them is cheaper than falling back on classic mode.
    const data = arrayOf(dataType).from(
      { length: 20 * values.length },
      (_, at) => values[at % values.length],
    );
    for (const mode of [{ floatMult: base }, "auto"]) {
      expect(sameBits(decode(encode(data, dataType, { mode })).data, data)).toBe(true);
    }
  });
  fc.assert(property, { seed: 2, numRuns: 200 });
});

test.each([0.1, 1e-7, 7, 60000])("every float16 survives the base %d", (floatMult) => {
  const data = new Uint16Array(2 ** 16).map((_, at) => at);
  const bytes = encode(data, "float16", { mode: { floatMult }, delta: { consecutive: 1 } });
  expect(bytes.length).toBeLessThan(data.byteLength);
  expect(sameBits(decode(bytes).data, data)).toBe(true);
});

test.each(["int8", "int16", "float32", "uint64"])(
  "%s passes through many slabs and windows",
  (dataType) => {
    const { modes, deltas } = choicesFor(dataType);
    for (const [index, pattern] of PATTERNS.entries()) {
      const data = sample(dataType, 70_001, pattern, index);
      const options = { mode: modes[index % modes.length], delta: deltas[index % deltas.length] };
      expect(sameBits(decode(encode(data, dataType, options)).data, data)).toBe(true);
    }
  },
);

test("lookbacks reach the far end of the window as it wraps", () => {
  const period = sample("int64", 2 ** 15, "noise", 3);
  const data = new BigInt64Array(5 * period.length).map((_, at) => period[at % period.length]);
  const bytes = pcodec.compress({ data, shape: [5, period.length] });
  expect(bytes.length).toBeLessThan(0.25 * data.byteLength);
  expect(sameBits(decode(bytes).data, data)).toBe(true);
});

test("the bytes do not depend on what was coded before", () => {
  const other = sample("float64", 9000, "noise", 0);
  for (const pattern of PATTERNS) {
    const data = sample("float32", 777, pattern, 5);
    const first = encode(data, "float32");
    decode(encode(other, "float64", { delta: "lookback", mode: "dict" }));
    expect(sameBits(encode(data, "float32"), first)).toBe(true);
  }
});

test("the kernels' memory does not grow with the array or the page size", () => {
  const noise = randomBytes(2 ** 21, randomOf(1));
  const roundTrip = (copies) => {
    const data = new Float64Array((copies * noise.length) / 8);
    for (let copy = 0; copy < copies; copy++) bytesOf(data).set(noise, copy * noise.length);
    const bytes = encode(data, "float64", { pageSize: 2 ** 24, delta: { consecutive: 1 } });
    expect(sameBits(decode(bytes).data, data)).toBe(true);
    return kernelMemoryBytes();
  };
  expect(roundTrip(1)).toBeLessThan(32 * 2 ** 20);
  expect(roundTrip(1)).toBe(roundTrip(17));
});
