import {
  checkOptions,
  filterArguments,
  type Hdf5Filter,
  type Hdf5FilterArguments,
} from "@scicodecs/core/internal";
import { type BitshuffleOptions, checkSettings, SETTING_KEYS } from "../options.js";

export const BITSHUFFLE_FILTER_ID = 32008;

/** By their numbers in the filter's parameters. The C filter does not compress for 1 either. */
export const COMPRESSORS = ["none", "none", "lz4", "zstd"] as const;

export async function loadFilter(): Promise<Hdf5Filter> {
  return (await import("./filter.js")).startFilter();
}

/** The arguments of `create_dataset` that choose Bitshuffle, by default with LZ4. */
export function bitshuffleFilter(options?: BitshuffleOptions): Hdf5FilterArguments {
  const fields = checkOptions(options, "the options of bitshuffleFilter", SETTING_KEYS);
  const { nelems, cname, clevel } = checkSettings(fields);
  const level = cname === "zstd" ? [clevel] : [];
  return filterArguments(BITSHUFFLE_FILTER_ID, [nelems, COMPRESSORS.indexOf(cname), ...level]);
}
