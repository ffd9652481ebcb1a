export {
  type FlacArrayCodecOptions,
  type FlacGroupInfo,
  type FlacWriteOptions,
  flacArrayCodec,
  isFlacArrayGroup,
  openFlacArray,
  writeFlacArray,
  type ZarrFlacArray,
} from "@scicodecs/flac-array";
export { type ZfpCodecMetadata, type ZfpCodecOptions, zfpCodec } from "@scicodecs/zfp";
export { register } from "./register.js";
