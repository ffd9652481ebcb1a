// For the other scicodecs packages, which pin this one's exact version. Not a public API.
export * from "./decode-block.js";
export * from "./encode-block.js";
export * from "./framing.js";
