import { decompress } from "./decompress.js";

export { CodecError } from "@scicodecs/core";
export type { LercDataType } from "./blob.js";
export type { LercOptions, LercRaster } from "./decompress.js";
export { register } from "./register.js";

/** Esri's Limited Error Raster Compression, versions 1 to 2.6. It is read, and not written. */
export const lerc = {
  /** Decodes a blob, bare or inside Zstandard or Deflate, with its mask. */
  decompress,
};
