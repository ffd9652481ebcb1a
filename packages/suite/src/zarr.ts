export { type ZfpCodecMetadata, type ZfpCodecOptions, zfpCodec } from "@scicodecs/zfp";
export { register } from "./register.js";
