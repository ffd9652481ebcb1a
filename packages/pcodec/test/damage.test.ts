import { CodecError, getLimits, setLimits } from "@scicodecs/core";
import { kernelMemoryBytes } from "@scicodecs/core/internal";
import { failureOf } from "@scicodecs/testing";
import fc from "fast-check";
import { afterEach, expect, test } from "vitest";
import { variableLayouts } from "../src/format/chunk.js";
import { writeStream } from "../src/format/write-stream.js";
import { targets } from "./fuzz-targets.js";
import { decode, encode, fixtures, sameBits, sample } from "./support.js";

const limits = getLimits();
afterEach(() => setLimits(limits));

const seeds = targets[0].seeds();
const only = (lower) => [{ weight: 1, lower, offsetBits: 0 }];

/** A stream of one chunk whose variables take no bits. */
function crafted({
  dataType = "uint32",
  count = 9,
  mode = { name: "classic" },
  delta = { name: "none" },
  ...rest
}) {
  const variables = variableLayouts(dataType, mode, delta).map((layout) => ({
    ...layout,
    sizeLog: 0,
    bins: only(1n),
    deltaState: Array(layout.stateCount).fill(5n),
    ansStates: [0, 0, 0, 0],
    ...rest,
  }));
  return writeStream(dataType, [
    { dataType, count, mode, delta, variables, batches: new Uint8Array() },
  ]);
}

const lookback = (windowLog, stateLog = 0) => ({
  name: "lookback",
  windowLog,
  stateLog,
  onSecondary: false,
});
const conv1 = (weights) => ({ name: "conv1", quantization: 0, bias: 0n, weights });

test("every truncation is corrupt_data", () => {
  for (const bytes of seeds.filter((seed, index) => index % 3 === 0 && seed.length < 1500)) {
    for (let length = 0; length < bytes.length; length++) {
      const { code } = failureOf(() => decode(bytes.subarray(0, length)));
      if (code !== "corrupt_data") throw new Error(`${length} of ${bytes.length} bytes: ${code}`);
    }
  }
});

test("a cut stream puts nothing of an earlier call into out", () => {
  const secret = encode(new Uint32Array(60_000).fill(0xdeadbeef).fill(0, 0, 1), "uint32", {
    level: 0,
    delta: "none",
  });
  const bytes = encode(sample("uint32", 60_000, "noise", 1), "uint32");
  const outs = [secret, bytes].map((earlier) => {
    decode(earlier);
    const out = new Uint32Array(60_000);
    expect(failureOf(() => decode(bytes.subarray(0, 100_000), { out })).code).toBe("corrupt_data");
    return out;
  });
  expect(sameBits(...outs)).toBe(true);
});

test("damage gives values or a CodecError, the same whatever was decoded before", () => {
  setLimits({ maxArrayBytes: 2 ** 20 });
  const outcome = (bytes, earlier) => {
    decode(earlier);
    try {
      return Buffer.from(decode(bytes).data.buffer).toString("latin1");
    } catch (error) {
      if (error instanceof CodecError) return error.code;
      throw error;
    }
  };
  const stream = fc.constantFrom(...seeds);
  const flips = fc.array(fc.tuple(fc.oneof(fc.nat(60), fc.nat()), fc.nat(7)), {
    minLength: 1,
    maxLength: 3,
  });
  const property = fc.property(stream, flips, stream, stream, (intact, changes, one, other) => {
    const bytes = intact.slice();
    for (const [at, bit] of changes) bytes[at % bytes.length] ^= 1 << bit;
    return outcome(bytes, one) === outcome(bytes, other);
  });
  fc.assert(property, { seed: 3, numRuns: 3000 });
});

test.each([
  [{ bins: [] }, /9 values have no bins/],
  [{ sizeLog: 1 }, /1 bins cannot have 2\^1 states/],
  [{ sizeLog: 15, bins: [...only(1n), ...only(2n)] }, /cannot have 2\^15/],
  [{ sizeLog: 2, bins: [...only(1n), ...only(2n)] }, /add up to 2, not 4/],
  [{ bins: [{ weight: 1, lower: 0n, offsetBits: 33 }] }, /takes 33 bits/],
  [{ mode: { name: "intMult", base: 0n } }, /zero or not finite/],
  [{ dataType: "float32", mode: { name: "floatMult", base: 0xff800000n } }, /zero or not finite/],
  [{ dataType: "float32", mode: { name: "floatQuant", k: 24 } }, /no 24 bits/],
  [{ mode: { name: "floatQuant", k: 3 } }, /does not apply to uint32/],
  [{ mode: { name: "dict", entries: new Uint8Array(4) } }, /1 values has no entry 1/],
  [{ delta: lookback(4), bins: only(17n) }, /outside its window/],
  [{ delta: lookback(4), bins: only(0n) }, /outside its window/],
  [{ delta: lookback(25) }, /window of 2\^25/],
  [{ delta: lookback(2, 3) }, /state of 2\^3/],
  [{ dataType: "int16", delta: conv1([2 ** 15]) }, /weights are too large/],
  [{ dataType: "int64", delta: conv1([1]) }, /64-bit/],
])("invalid metadata %# is named", (chunk, message) => {
  const error = failureOf(() => decode(crafted(chunk)));
  expect(error).toMatchObject({ code: "corrupt_data", message: expect.stringMatching(message) });
});

test("versions and features from the future, or withdrawn, are unsupported_version", () => {
  const fixture = (name) => fixtures().find((entry) => entry.name.includes(name)).bytes;
  const changed = (bytes, changes) => Object.assign(bytes.slice(), changes);
  // The magic, the standalone version, the type, two bytes of count, then major and minor.
  const current = fixture("int32-few-dict");
  const codeWith = (changes) => failureOf(() => decode(changed(current, changes))).code;
  expect(codeWith({ 4: 4 })).toBe("unsupported_version");
  expect(codeWith({ 8: 5 })).toBe("unsupported_version");
  expect(codeWith({ 9: 2, 14: 9 })).toBe("unsupported_version");
  expect(codeWith({ 14: 9 })).toBe("corrupt_data");
  expect(decode(changed(current, { 9: 2 })).data).toEqual(decode(current).data);
  const gcd = failureOf(() => decode(changed(fixture("standalone1"), { 4: 0 })));
  expect(gcd).toMatchObject({ code: "unsupported_version", message: expect.stringMatching(/GCD/) });
});

test("nothing is allocated on the word of a header", () => {
  decode(crafted({}));
  const before = [kernelMemoryBytes(), process.memoryUsage().arrayBuffers];
  const claim = {
    dataType: "uint64",
    count: 2 ** 24,
    bins: [{ weight: 1, lower: 1n, offsetBits: 24 }],
  };
  for (const delta of [{ name: "none" }, lookback(24)]) {
    expect(failureOf(() => decode(crafted({ ...claim, delta }))).code).toBe("corrupt_data");
  }
  expect(kernelMemoryBytes() - before[0]).toBeLessThan(2 ** 21);
  expect(process.memoryUsage().arrayBuffers - before[1]).toBeLessThan(2 ** 21);
});

test("the count in the header is only a hint", () => {
  const data = sample("int32", 50_000, "wave", 1);
  const bytes = encode(data, "int32");
  // After the magic and the version: six bits for the count's length, and three bytes in all.
  for (const hint of [[0], [0xc1], [63, ...Array(7).fill(255), 63]]) {
    const hinted = Uint8Array.from([...bytes.subarray(0, 5), ...hint, ...bytes.subarray(8)]);
    expect(sameBits(decode(hinted).data, data)).toBe(true);
  }
});

test("a few bytes may hold many values, up to the limit", () => {
  const bytes = crafted({ count: 2 ** 20 });
  expect(sameBits(decode(bytes).data, new Uint32Array(2 ** 20).fill(1))).toBe(true);
  setLimits({ maxArrayBytes: 2 ** 22 - 1 });
  expect(failureOf(() => decode(bytes)).code).toBe("limit_exceeded");
});
