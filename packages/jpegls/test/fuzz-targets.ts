import { fixturePath, readBytes } from "@scicodecs/testing";
import { jpegls } from "../src/index.js";
import { image } from "./images.js";

export const targets = [
  {
    name: "jpegls-stream",
    seeds: () => [
      jpegls.compress(image([5, 9], 8, 0)),
      jpegls.compress(image([4, 4], 16, 0.01), { tolerance: 3 }),
      jpegls.compress(image([2, 3, 4], 5, 0.2), { bitsPerSample: 5, planar: true }),
      jpegls.compress(image([3, 3, 4], 8, 0.05)),
      readBytes(fixturePath("imagecodecs", "jpegls-transformed-v3.zarr/c/0/0/0")),
    ],
    run: (bytes) => jpegls.decompress(bytes),
  },
];
