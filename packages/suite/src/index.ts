export * from "@scicodecs/core";
export type {
  AxisIndex,
  AxisSlice,
  FlacOptions,
  FlacReadOptions,
  FlacValues,
  KeepMask,
  PerStream,
  StreamDataType,
  StreamTable,
} from "@scicodecs/flac-array";
// Not from the package's index, through which a bundler would reach zarrita.
export { FlacArray } from "@scicodecs/flac-array/internal";
export {
  ZfpArray,
  type ZfpArrayCreateOptions,
  type ZfpArrayLoadOptions,
  type ZfpArrayOptions,
  type ZfpArrayReadOptions,
  type ZfpArraySaveOptions,
  type ZfpArrayStats,
  type ZfpCompressOptions,
  type ZfpDataType,
  type ZfpDecompressed,
  type ZfpDecompressOptions,
  type ZfpHeader,
  type ZfpHeaderFields,
  type ZfpMode,
  type ZfpModeOptions,
  type ZfpParams,
  zfp,
} from "@scicodecs/zfp";
export { register } from "./register.js";
