export type { Hdf5Chunk, Hdf5Filter, Hdf5FilterArguments } from "@scicodecs/core";
export { CodecError } from "@scicodecs/core";
export type { ZfpMode, ZfpModeOptions } from "@scicodecs/zfp";
export { readZfpFilter, zfpFilter } from "@scicodecs/zfp/internal";
export type { H5wasm } from "./bridge/module.js";
export { registerFilter } from "./bridge/register.js";
export type { InstallOptions } from "./install.js";
export { installFilters, loadFilter } from "./own-filters.js";
