// For the other scicodecs packages, which pin this one's exact version. Not a public API.
export type { AecOptions, SzipOptions } from "./options.js";
export * from "./zarr/metadata.js";
