// For the other scicodecs packages, which pin this one's exact version. Not a public API.
export { decodeFrame } from "./frame/decode.js";
export { encodeFrame } from "./frame/encode.js";
export { type ChunkFrame, FRAME_VERSION } from "./frame/layout.js";
export * from "./group/contents.js";
export * from "./group/names.js";
export * from "./group/schema.js";
export * from "./group/table.js";
export * from "./mask/index.js";
export * from "./streams.js";
