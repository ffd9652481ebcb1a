import { kernelMemoryBytes } from "@scicodecs/core/internal";
import { failureOf, fixturePath, readBytes, readNpy } from "@scicodecs/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { encodeStream } from "../src/stream/index.js";
import { METADATA_BYTES } from "../src/stream/metadata.js";
import { decodeLike, INTEGER_ARRAYS, SIGNALS, sameBits, signal } from "./stream-samples.js";

const levels = fc.integer({ min: 0, max: 8 });
const sizeOf = (values, level = 5) => encodeStream(values, { level }).length;

function expectLossless(values, level) {
  expect(sameBits(decodeLike(values, encodeStream(values, { level })), values)).toBe(true);
}

test.each(INTEGER_ARRAYS)("%o is lossless on every kind of signal", (Values) => {
  const lengths = fc.oneof(
    fc.integer({ min: 1, max: 70 }),
    fc.integer({ min: 1, max: 5000 }),
    fc.constantFrom(256, 4096, 4097, 16385),
  );
  const names = fc.constantFrom(...Object.keys(SIGNALS));
  const magnitudes = fc.integer({ min: 0, max: 8 * Values.BYTES_PER_ELEMENT });
  const isLossless = (name, length, bits, seed, level) =>
    expectLossless(signal(Values, name, length, 2 ** bits, seed), level);
  const property = fc.property(names, lengths, magnitudes, fc.nat(), levels, isLossless);
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("the extremes of each word are lossless, in runs and mixed", () => {
  const extremes = fc.constantFrom(-(2 ** 31), 1 - 2 ** 31, -1, 0, 1, 2 ** 30, 2 ** 31 - 1);
  const runs = fc.array(fc.tuple(extremes, fc.constantFrom(1, 1, 2, 50)), { minLength: 2 });
  const isLossless = (pairs, level) => {
    const words = Int32Array.from(pairs.flatMap(([word, count]) => Array(count).fill(word)));
    expectLossless(words, level);
    expectLossless(new BigInt64Array(words.buffer, 0, words.length >> 1), level);
  };
  fc.assert(fc.property(runs, levels, isLossless), { seed: 2, numRuns: 1000 });
});

test("a stream's bytes do not depend on the calls before it", () => {
  for (const length of [5, 37, 1001, 4099]) {
    const values = signal(BigInt64Array, "noisyTone", length, 2 ** 30);
    const first = encodeStream(values, { level: 8 });
    encodeStream(signal(BigInt64Array, "noise", 20000, 2 ** 63, length), { level: 8 });
    expect(sameBits(encodeStream(values, { level: 8 }), first)).toBe(true);
  }
});

test("STREAMINFO is the same whatever the values, length and level", () => {
  const head = (name, length, level) =>
    encodeStream(signal(Int32Array, name, length, 1e6), { level }).slice(0, METADATA_BYTES);
  expect(head("noise", 9000, 8)).toEqual(head("constant", 1, 0));
});

test.each(["int32", "int64-extremes"])("%s is no larger than flacarray's", (name) => {
  const theirs = readBytes(fixturePath(`flac/${name}.flac`));
  expect(sizeOf(readNpy(fixturePath(`flac/${name}.npy`)).data)).toBeLessThanOrEqual(theirs.length);
});

test("linear prediction, partitions, wasted bits and stereo each save what they should", () => {
  const tones = Int32Array.from({ length: 4096 }, (_, i) => 1e4 * (Math.sin(i) + Math.sin(2 * i)));
  expect(sizeOf(tones, 5)).toBeLessThan(0.3 * sizeOf(tones, 0));
  const noise = signal(Int32Array, "noise", 4096, 1000);
  expect(sizeOf(signal(Int32Array, "bursts", 4096, 1000))).toBeLessThan(0.53 * sizeOf(noise));
  expect(sizeOf(noise.map((value) => value << 12))).toBeLessThan(sizeOf(noise) + 4);
  const twins = Int32Array.from({ length: 8192 }, (_, i) => noise[i >> 1]);
  expect(sizeOf(new BigInt64Array(twins.buffer))).toBeLessThan(sizeOf(noise) + 10);
});

test("kernel memory does not grow with the stream", () => {
  const noise = signal(Int32Array, "noise", 2 ** 18, 2 ** 20);
  expectLossless(noise, 5);
  const before = kernelMemoryBytes();
  const long = new Int32Array(2 ** 23);
  for (let at = 0; at < long.length; at += noise.length) long.set(noise, at);
  expectLossless(long, 5);
  expect(kernelMemoryBytes()).toBe(before);
  expect(before).toBeLessThan(16 * 2 ** 20);
});

test.each([-1, 9, 2.5, "5"])("level %j is refused", (level) => {
  expect(failureOf(() => sizeOf(Int32Array.of(1), level)).code).toBe("invalid_config");
});
