import {
  checkOptions,
  filterArguments,
  type Hdf5FilterArguments,
  type Hdf5FilterHolder,
  storedCdValues,
} from "@scicodecs/core/internal";
import { checkMode, MODE_KEYS, type ZfpMode, type ZfpModeOptions } from "../mode.js";
import { modeOf } from "../params.js";
import { formatRequest, parseStored } from "./cd-values.js";
import { ZFP_FILTER_ID } from "./entry.js";

/** The arguments of `create_dataset` that choose zfp. Without options it is reversible. */
export function zfpFilter(options?: ZfpModeOptions): Hdf5FilterArguments {
  const mode = checkMode(checkOptions(options, "the options of zfpFilter", MODE_KEYS));
  return filterArguments(ZFP_FILTER_ID, formatRequest(mode));
}

/**
 * A dataset's zfp mode, or undefined if it has no zfp filter. A tolerance is given as the power
 * of two that zfp rounded it down to, since the file holds no other.
 */
export function readZfpFilter(dataset: Hdf5FilterHolder): ZfpMode | undefined {
  const cdValues = storedCdValues(dataset, ZFP_FILTER_ID);
  if (!cdValues) return undefined;
  const { params, shape } = parseStored(cdValues);
  return modeOf(params, shape.length);
}
