import { arrayConstructor, bytesPerValue } from "@scicodecs/core/internal";
import fc from "fast-check";

const TEXTURES = ["flat", "sparse", "walk", "rough", "noise", "extremes"];

/** Values of `bits` bits in stretches that call for each of the coder's options in turn. */
export function samples(dataType, bits, length, seed) {
  let state = seed * 7919 + 1;
  const random = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
  const top = 2 ** bits - 1;
  const offset = dataType.startsWith("int") ? 2 ** (bits - 1) : 0;
  const data = new (arrayConstructor(dataType))(length);
  let [value, texture, left] = [Math.floor(random() * top), "flat", 0];
  for (let i = 0; i < length; i++) {
    if (left-- === 0) {
      texture = TEXTURES[Math.floor(random() * TEXTURES.length)];
      left = Math.floor(random() ** 3 * (texture === "flat" ? 3000 : 300));
    }
    if (texture === "sparse") value += random() < 0.1 ? 1 : 0;
    if (texture === "walk") value += Math.round(random() * 6 - 3);
    if (texture === "rough") value += Math.round((random() - 0.5) * Math.sqrt(top));
    if (texture === "noise") value = Math.floor(random() * (top + 1));
    if (texture === "extremes") value = [0, 0, 1, top - 1, top][Math.floor(random() * 5)];
    value = Math.max(0, Math.min(top, value));
    data[i] = value - offset;
  }
  return data;
}

const lengths = (longest) => fc.oneof(fc.nat(70), fc.nat(longest));

export const aecCases = (longest) =>
  fc
    .record({
      dataType: fc.constantFrom("uint8", "int8", "uint16", "int16", "uint32", "int32"),
      spareBits: fc.nat(15),
      blockSize: fc.constantFrom(8, 16, 32, 64),
      rsi: fc.constantFrom(1, 2, 7, 64, 65, 200, 4096),
      preprocess: fc.boolean(),
      restricted: fc.boolean(),
      padRsi: fc.boolean(),
      length: lengths(longest),
      seed: fc.nat(1e6),
    })
    .map(({ dataType, spareBits, length, seed, ...options }) => {
      const width = 8 * bytesPerValue(dataType);
      const bitsPerSample = width - (spareBits % Math.max(8, width / 2));
      options.restricted &&= bitsPerSample <= 4;
      options.preprocess ||= dataType.startsWith("int");
      const array = { data: samples(dataType, bitsPerSample, length, seed), shape: [length] };
      return { array, dataType, options: { ...options, bitsPerSample } };
    });

export const szipCases = (longest) =>
  fc
    .record({
      dataType: fc.constantFrom("uint8", "uint16", "uint32", "float64"),
      spareBits: fc.constantFrom(0, 0, 3, 7),
      pixelsPerBlock: fc.constantFrom(2, 8, 10, 16, 32),
      pixelsPerScanline: fc.constantFrom(32, 33, 100, 256),
      nearestNeighbor: fc.boolean(),
      header: fc.boolean(),
      length: lengths(longest),
      seed: fc.nat(1e6),
    })
    .map(({ dataType, spareBits, length, seed, ...options }) => {
      const bitsPerPixel = dataType === "float64" ? 64 : 8 * bytesPerValue(dataType) - spareBits;
      const data = samples(dataType, Math.min(32, bitsPerPixel), length, seed);
      return { array: { data, shape: [length] }, dataType, options: { ...options, bitsPerPixel } };
    });
