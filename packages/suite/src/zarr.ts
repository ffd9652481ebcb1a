export { type AecOptions, aecCodec, type SzipOptions, szipCodec } from "@scicodecs/aec/internal";
export {
  type BitshuffleCodecMetadata,
  type BitshuffleCodecOptions,
  bitshuffleCodec,
} from "@scicodecs/bitshuffle/manifest";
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
export { type FloatpredOptions, floatpredCodec } from "@scicodecs/floatpred/internal";
export { type JpeglsOptions, jpeglsCodec } from "@scicodecs/jpegls/internal";
export {
  type Lz4h5CodecMetadata,
  type Lz4h5CodecOptions,
  lz4h5Codec,
} from "@scicodecs/lz4/manifest";
export {
  type PcodecCodecMetadata,
  type PcodecCodecOptions,
  pcodecCodec,
} from "@scicodecs/pcodec/manifest";
export { type ZfpCodecMetadata, type ZfpCodecOptions, zfpCodec } from "@scicodecs/zfp";
export { register } from "./register.js";
