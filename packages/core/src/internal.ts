// For the other scicodecs packages, which pin this one's exact version. Not a public API.
export * from "./bytes.js";
export * from "./codec.js";
export * from "./codec-jobs.js";
export * from "./crc32c.js";
export * from "./data-types.js";
export * from "./errors.js";
export * from "./hdf5-filter.js";
export * from "./kernel.js";
export * from "./limits.js";
export * from "./nd-array.js";
export * from "./options.js";
export * from "./strided.js";
export { handOver } from "./workers/messages.js";
export * from "./workers/parallel.js";
export * from "./workers/serve.js";
export * from "./workers/turns.js";
export * from "./zarr/register.js";
export type { CodecRegistry } from "./zarr/zarrita.js";
