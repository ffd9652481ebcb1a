import { concatBytes } from "@scicodecs/core/internal";
import { aec, szip } from "../src/index.js";
import { samples } from "./arbitraries.js";

/** An input's first byte picks the parameters, which a stream does not hold. */
function target(name, codec, choices) {
  return {
    name,
    seeds: () =>
      choices.map(([dataType, bits, options], choice) => {
        const array = { data: samples(dataType, bits, 200, choice), shape: [200] };
        return concatBytes([Uint8Array.of(choice), codec.compress(array, options)]);
      }),
    run(bytes) {
      const [dataType, , options] = choices[(bytes[0] ?? 0) % choices.length];
      const shape = bytes[0] & 0x80 ? undefined : [200];
      return codec.decompress(bytes.subarray(1), { ...options, dataType, shape });
    },
  };
}

export const targets = [
  target("aec-stream", aec, [
    ["uint8", 2, { bitsPerSample: 2, restricted: true, rsi: 3 }],
    ["int8", 8, { blockSize: 8, rsi: 1, padRsi: true }],
    ["uint16", 9, { bitsPerSample: 9, preprocess: false }],
    ["int16", 16, { blockSize: 32, rsi: 2 }],
    ["uint32", 32, { blockSize: 64, rsi: 70 }],
  ]),
  target("szip-stream", szip, [
    ["uint8", 8, { pixelsPerBlock: 2, pixelsPerScanline: 33 }],
    ["uint16", 12, { bitsPerPixel: 12, pixelsPerBlock: 10, nearestNeighbor: false }],
    ["float32", 20, { pixelsPerScanline: 50 }],
    ["float64", 8, { header: false }],
  ]),
];
