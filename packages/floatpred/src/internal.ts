// For the other scicodecs packages, which pin this one's exact version. Not a public API.
export type { FloatpredOptions } from "./layout.js";
export * from "./zarr/metadata.js";
