import { checkOptions } from "@scicodecs/core/internal";
import { checkBlockElements } from "../options.js";

/** Options of `bitshuffleCodec`, named as in imagecodecs. */
export interface BitshuffleCodecOptions {
  /** The elements in a block, a multiple of 8. The default, 0, makes blocks of about 8 KiB. */
  blocksize?: number;
}

/** An entry for the `codecs` of `zarr.create`, in place of `bytes`. */
export interface BitshuffleCodecMetadata {
  /** The name that Zarr metadata knows the codec by. */
  name: "imagecodecs_bitshuffle";
  /** The settings, as Zarr metadata stores them. */
  configuration: { blocksize: number };
}

/** The metadata of the Zarr codec `imagecodecs_bitshuffle`. It only shuffles: add a compressor. */
export function bitshuffleCodec(options?: BitshuffleCodecOptions): BitshuffleCodecMetadata {
  const { blocksize } = checkOptions(options, "the options of bitshuffleCodec", ["blocksize"]);
  return {
    name: "imagecodecs_bitshuffle",
    configuration: { blocksize: checkBlockElements(blocksize, "blocksize") },
  };
}
