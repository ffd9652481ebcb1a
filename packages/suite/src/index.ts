export * from "@scicodecs/core";
export {
  type AxisIndex,
  type AxisSlice,
  FlacArray,
  type FlacOptions,
  type FlacReadOptions,
  type FlacValues,
  type KeepMask,
  type PerStream,
  type StreamDataType,
  type StreamTable,
} from "@scicodecs/flac-array";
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
  type ZfpMode,
  type ZfpModeOptions,
  type ZfpParams,
  zfp,
} from "@scicodecs/zfp";
export { register } from "./register.js";
