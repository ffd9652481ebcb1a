export { CodecError } from "@scicodecs/core";
export type { StreamDataType, StreamTable } from "@scicodecs/format";
export { FlacArray } from "./array/flac-array.js";
export type {
  AxisIndex,
  AxisSlice,
  FlacOptions,
  FlacReadOptions,
  FlacValues,
  KeepMask,
  PerStream,
} from "./array/types.js";
export { isFlacArrayGroup } from "./group/recognise.js";
export type { FlacGroupInfo, FlacWriteOptions } from "./group/types.js";
export { register } from "./register.js";
export { type DecodedFlac, decodeFlac } from "./stream/file.js";
export { type FlacArrayCodecOptions, flacArrayCodec } from "./zarr/codec-metadata.js";
export {
  type OpenFlacArrayOptions,
  openFlacArray,
  writeFlacArray,
  type ZarrFlacArray,
} from "./zarr/groups.js";
