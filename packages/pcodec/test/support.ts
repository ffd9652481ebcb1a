import { readFileSync } from "node:fs";
import { arrayConstructor, bytesOf, bytesPerValue, DATA_TYPES } from "@scicodecs/core/internal";
import { fixturePath, readBytes } from "@scicodecs/testing";
import { BitReader } from "../src/format/bit-reader.js";
import { readChunkHead } from "../src/format/read-chunk.js";
import { readHeader } from "../src/format/read-header.js";
import { pcodec } from "../src/index.js";

export { DATA_TYPES };

export const sameBits = (a, b) => Buffer.compare(bytesOf(a), bytesOf(b)) === 0;
export const flat = (data) => ({ data, shape: [data.length] });

/** float16 goes as its bits, which every runtime can hold. */
export const arrayOf = (dataType) => arrayConstructor(dataType === "float16" ? "uint16" : dataType);
export const decode = (bytes, options = {}) =>
  pcodec.decompress(bytes, { float16Bits: true, ...options });
export const encode = (data, dataType, options = {}) =>
  pcodec.compress(flat(data), { ...options, float16Bits: dataType === "float16" });

/** The stream's header and its first chunk's metadata. */
export function firstChunk(bytes) {
  const reader = new BitReader(bytes);
  const header = readHeader(reader);
  return { ...header, ...readChunkHead(reader, header), batchesAt: reader.position / 8 };
}

export function fixtures() {
  const index = JSON.parse(readFileSync(fixturePath("pcodec", "index.json"), "utf8"));
  return Object.entries(index).map(([name, entry]) => ({
    name,
    ...entry,
    bytes: readBytes(fixturePath("pcodec", name)),
  }));
}

/** A seeded source of numbers from 0 to 1. */
export function randomOf(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

export const randomBytes = (length, random) => new Uint8Array(length).map(() => 256 * random());

function halfBits(value) {
  const [bits] = new Uint32Array(Float32Array.of(Math.abs(value) * 2 ** -112).buffer);
  return (value < 0 ? 0x8000 : 0) | Math.min((bits + 0x1000) >> 13, 0x7c00);
}

export const PATTERNS = [
  "noise",
  "constant",
  "wave",
  "multiples",
  "coarse",
  "few",
  "repeats",
  "spiky",
];

/** Values that suit each mode and delta in turn, and some that suit none. */
export function sample(dataType, count, pattern, seed) {
  const random = randomOf(seed);
  const size = bytesPerValue(dataType);
  const isFloat = dataType.startsWith("float");
  const noise = new (arrayOf(dataType))(randomBytes(count * size, random).buffer);
  const store = (x) => {
    if (dataType === "float16") return halfBits(x);
    return size === 8 && !isFloat ? BigInt(Math.round(x)) : x;
  };
  const wave = (at) => 55 * Math.sin(at / 30) + 60 + random();
  const valueAt = {
    noise: (at) => noise[at],
    constant: () => noise[0],
    wave: (at) => store(wave(at) * 16 ** (size - 1)),
    multiples: () =>
      store(Math.floor((random() - 0.3) * 8 ** Math.min(size, 5)) * (isFloat ? 0.01 : 30)),
    coarse: (at) => store(wave(at) * 1.001 - 70),
    few: () => noise[Math.floor(random() ** 3 * Math.min(count, 700))],
    repeats: (at) => noise[at % 333],
    spiky: (at) => (random() < 0.03 ? noise[at] : store(Math.round(wave(at)) / 4)),
  }[pattern];
  const data = noise.map((_, at) => valueAt(at));
  if (pattern === "coarse") for (let at = 0; at < count; at++) bytesOf(data)[at * size] &= 0xc0;
  return data;
}

/** Every mode and delta that applies to a type. */
export function choicesFor(dataType) {
  const isFloat = dataType.startsWith("float");
  const forced = isFloat
    ? [{ floatMult: 0.01 }, { floatMult: 3000 }, { floatQuant: 1 }, { floatQuant: 10 }]
    : [{ intMult: 1 }, { intMult: 30 }, { intMult: 255n }];
  const conv = bytesPerValue(dataType) < 8 ? [{ conv1: 1 }, { conv1: 6 }, { conv1: 32 }] : [];
  return {
    modes: ["auto", "classic", "dict", ...forced],
    deltas: ["auto", "none", "lookback", { consecutive: 1 }, { consecutive: 7 }, ...conv],
  };
}
