export type { Hdf5Chunk, Hdf5Filter, Hdf5FilterArguments } from "@scicodecs/core";
export { CodecError } from "@scicodecs/core";
export {
  type FlacArrayFilterOptions,
  flacArrayFilter,
  readFlacArrayFilter,
} from "@scicodecs/flac-array/internal";
export type { ZfpMode, ZfpModeOptions } from "@scicodecs/zfp";
export { readZfpFilter, zfpFilter } from "@scicodecs/zfp/internal";
export type { H5wasm } from "./bridge/module.js";
export { registerFilter } from "./bridge/register.js";
export * from "./groups/index.js";
export type { InstallOptions } from "./install.js";
export type { ByteSource } from "./lazy/block-cache.js";
export { type OpenFileOptions, openFile } from "./lazy/open-file.js";
export { installFilters, loadFilter } from "./own-filters.js";
