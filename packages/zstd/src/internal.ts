// For the other scicodecs packages, which pin this one's exact version. Not a public API.
export * from "./coder.js";
