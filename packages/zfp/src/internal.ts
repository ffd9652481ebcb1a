// For the other scicodecs packages, which pin this one's exact version. Not a public API.
export * from "./field.js";
export * from "./hdf5/arguments.js";
export * from "./header.js";
export * from "./mode.js";
export * from "./params.js";
export * from "./stream/bits.js";
export * from "./stream/decode.js";
export * from "./stream/encode.js";
