import { decodeFrame, encodeFrame } from "@scicodecs/format/internal";
import { mendFrame, sampleFrames } from "./frame-samples.js";

export const targets = [
  {
    name: "chunk-frame",
    seeds: () => Object.values(sampleFrames).map(encodeFrame),
    run: decodeFrame,
    repair: mendFrame,
  },
];
