import {
  checkOptions,
  filterArguments,
  type Hdf5Filter,
  type Hdf5FilterArguments,
} from "@scicodecs/core/internal";
import { type BloscOptions, checkSettings, SETTING_KEYS } from "../options.js";

export const BLOSC_FILTER_ID = 32001;

/** By their numbers in the filter's parameters, which are not those in a chunk's header. */
export const COMPRESSORS = ["blosclz", "lz4", "lz4hc", "snappy", "zlib", "zstd"];

export async function loadFilter(): Promise<Hdf5Filter> {
  return (await import("./filter.js")).startFilter();
}

/** The arguments of `create_dataset` that choose Blosc, by default with LZ4 on shuffled bytes. */
export function bloscFilter(options?: BloscOptions): Hdf5FilterArguments {
  const fields = checkOptions(options, "the options of bloscFilter", SETTING_KEYS);
  const { cname, clevel, shuffle } = checkSettings(fields);
  const cdValues = [0, 0, 0, 0, clevel, shuffle, COMPRESSORS.indexOf(cname)];
  return filterArguments(BLOSC_FILTER_ID, cdValues);
}
