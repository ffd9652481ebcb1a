import {
  filterArguments,
  type Hdf5Filter,
  type Hdf5FilterArguments,
} from "@scicodecs/core/internal";
import { levelOf, type ZstdOptions } from "../options.js";

export const ZSTD_FILTER_ID = 32015;

export async function loadFilter(): Promise<Hdf5Filter> {
  return (await import("./filter.js")).startFilter();
}

/** The arguments of `create_dataset` that choose Zstandard. */
export function zstdFilter(options?: ZstdOptions): Hdf5FilterArguments {
  return filterArguments(ZSTD_FILTER_ID, [levelOf(options, "zstdFilter")]);
}
