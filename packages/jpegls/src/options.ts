import { checkBoolean, checkInteger, type Fields } from "@scicodecs/core/internal";

/** Options of `jpegls.compress`. Without any it is lossless. */
export interface JpeglsOptions {
  /** The largest error of a sample, a whole number up to 255. The default is 0. */
  tolerance?: number;
  /** 2 to 8 for uint8 and 9 to 16 for uint16. The default is all. A wider value is refused. */
  bitsPerSample?: number;
  /** Whether the first of three axes holds the components, and not the last. */
  planar?: boolean;
}

export const KEYS = ["tolerance", "bitsPerSample", "planar"];

export function checkJpeglsOptions({ tolerance, bitsPerSample, planar }: Fields): JpeglsOptions {
  const options: JpeglsOptions = {};
  if (tolerance != null) options.tolerance = checkInteger(tolerance, "the tolerance", 0, 255);
  if (bitsPerSample != null) {
    options.bitsPerSample = checkInteger(bitsPerSample, "the bits per sample", 2, 16);
  }
  if (planar != null) options.planar = checkBoolean(planar, "planar");
  return options;
}
