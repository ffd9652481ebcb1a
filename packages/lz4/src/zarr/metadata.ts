import { checkInteger, checkOptions, type Fields } from "@scicodecs/core/internal";
import { checkBlockBytes } from "../options.js";

/** Options of `lz4h5Codec`, named as in imagecodecs. */
export interface Lz4h5CodecOptions {
  /** LZ4's acceleration, from 1, the default, to 65537. A higher one compresses less. */
  level?: number;
  /** The bytes in a block. The default is a mebibyte. */
  blocksize?: number;
}

/** An entry for the `codecs` of `zarr.create`, after `bytes` or `bitshuffleCodec()`. */
export interface Lz4h5CodecMetadata {
  /** The name that Zarr metadata knows the codec by. */
  name: "imagecodecs_lz4h5";
  /** The settings, as Zarr metadata stores them. */
  configuration: Record<string, number>;
}

export const MOST_ACCELERATION = 65537;

/** The metadata of the Zarr codec `imagecodecs_lz4h5`. */
export function lz4h5Codec(options?: Lz4h5CodecOptions): Lz4h5CodecMetadata {
  const fields: Fields = checkOptions(options, "the options of lz4h5Codec", ["level", "blocksize"]);
  const configuration: Record<string, number> = {};
  if (fields.level !== undefined) {
    configuration.level = checkInteger(fields.level, "level", 1, MOST_ACCELERATION);
  }
  // imagecodecs refuses a block size of 0.
  const blocksize = checkBlockBytes(fields.blocksize, "blocksize");
  if (blocksize > 0) configuration.blocksize = blocksize;
  return { name: "imagecodecs_lz4h5", configuration };
}
