import {
  filterArguments,
  type Hdf5FilterArguments,
  type Hdf5FilterHolder,
  storedCdValues,
} from "@scicodecs/core/internal";
import {
  checkFilterOptions,
  type FlacArrayFilterOptions,
  formatCdValues,
  parseCdValues,
} from "./cd-values.js";
import { FLAC_ARRAY_FILTER_ID } from "./entry.js";

export type { FlacArrayFilterOptions };

/** The arguments of `create_dataset` that choose flac-array. Integers need no options. */
export function flacArrayFilter(options?: FlacArrayFilterOptions): Hdf5FilterArguments {
  return filterArguments(FLAC_ARRAY_FILTER_ID, formatCdValues(checkFilterOptions(options)));
}

/** The options of a dataset's flac-array filter, or undefined if it has none. */
export function readFlacArrayFilter(dataset: Hdf5FilterHolder): FlacArrayFilterOptions | undefined {
  const cdValues = storedCdValues(dataset, FLAC_ARRAY_FILTER_ID);
  return cdValues && parseCdValues(cdValues);
}
