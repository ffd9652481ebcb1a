import { checkOptions, filterArguments, type Hdf5FilterArguments } from "@scicodecs/core/internal";
import { FCIDECOMP_FILTER_ID } from "./entry.js";

/** The arguments of `create_dataset` that choose FciDecomp: lossless JPEG-LS. It has no options. */
export function fciDecompFilter(options?: Record<string, never>): Hdf5FilterArguments {
  checkOptions(options, "the options of fciDecompFilter", []);
  return filterArguments(FCIDECOMP_FILTER_ID);
}
