export {
  type FlacArrayCodecOptions,
  type FlacGroupInfo,
  type FlacWriteOptions,
  flacArrayCodec,
  isFlacArrayGroup,
  type OpenFlacArrayOptions,
  openFlacArray,
  writeFlacArray,
  type ZarrFlacArray,
} from "@scicodecs/flac-array";
export { type ZfpCodecMetadata, type ZfpCodecOptions, zfpCodec } from "@scicodecs/zfp";
export { register } from "./register.js";
