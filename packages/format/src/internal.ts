// For the other scicodecs packages, which pin this one's exact version. Not a public API.
export { decodeFrame } from "./frame/decode.js";
export { encodeFrame } from "./frame/encode.js";
export { type ChunkFrame, FRAME_VERSION } from "./frame/layout.js";
export * from "./mask/index.js";
export * from "./streams.js";
