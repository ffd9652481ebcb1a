import { compressAec, compressSzip, decompressAec, decompressSzip } from "./arrays.js";

export { CodecError } from "@scicodecs/core";
export type { AecLayout } from "./arrays.js";
export type { AecOptions, SzipOptions } from "./options.js";
export { register } from "./register.js";
export { aecCodec, szipCodec } from "./zarr/metadata.js";

/** Lossless coding of samples of up to 32 bits by CCSDS 121.0, in the stream format of libaec. */
export const aec = {
  /** Compresses an array's values in C order. Floats are coded as their bits. */
  compress: compressAec,
  /** Decompresses a stream, given its data type, its shape and the options that made it. */
  decompress: decompressAec,
};

/** SZIP, the variant of AEC in HDF and netCDF, for values of any width. */
export const szip = {
  /** Compresses an array's values in C order. */
  compress: compressSzip,
  /** Decompresses SZIP data, given its data type and the options that made it. */
  decompress: decompressSzip,
};
