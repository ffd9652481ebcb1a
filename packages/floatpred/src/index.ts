import { decode, encode } from "./arrays.js";

export { CodecError } from "@scicodecs/core";
export type { FloatpredOptions } from "./layout.js";
export { register } from "./register.js";
export { floatpredCodec } from "./zarr/metadata.js";

/** TIFF's floating-point predictor. It keeps every bit, and prepares floats for a compressor. */
export const floatpred = {
  /** As many bytes as the array has. */
  encode,
  /** The array again, given its data type, its shape and the options that encoded it. */
  decode,
};
