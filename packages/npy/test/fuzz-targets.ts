import { formatNpy, parseNpy } from "../src/index.js";

export const targets = [
  {
    name: "npy",
    seeds: () => [formatNpy({ data: Int16Array.of(1, 2, 3, 4, 5, 6), shape: [2, 3] })],
    run: parseNpy,
  },
];
