import { compress, decompress } from "./images.js";

export { CodecError } from "@scicodecs/core";
export { fciDecompFilter } from "./hdf5/arguments.js";
export type { JpeglsImage } from "./images.js";
export type { JpeglsOptions } from "./options.js";
export { register } from "./register.js";
export { jpeglsCodec } from "./zarr/metadata.js";

/** JPEG-LS (ITU-T T.87) for uint8 and uint16 images, by CharLS. */
export const jpegls = {
  /** Compresses rows and columns of up to four components, losslessly unless given a `tolerance`. */
  compress,
  /** Decompresses a stream. Components are the last axis, or with `planar` the first. */
  decompress,
};
