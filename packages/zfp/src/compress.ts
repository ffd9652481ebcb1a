import {
  type CheckedArray,
  checkArray,
  checkBoolean,
  checkChoice,
  checkCounts,
  checkOptions,
  DATA_TYPES,
  type DataType,
  type Fields,
  type NdArray,
} from "@scicodecs/core/internal";
import { rankOf } from "./field.js";
import { formatHeader } from "./header.js";
import {
  checkMode,
  MODE_KEYS,
  toleranceOf,
  type ZfpMode,
  type ZfpModeOptions,
  type ZfpParams,
} from "./mode.js";
import { checkRate, paramsOf } from "./params.js";
import { type EncodeStreamOptions, encodeStream } from "./stream/encode.js";

/** Options of `zfp.compress`. */
export interface ZfpCompressOptions extends ZfpModeOptions {
  /** Whether the stream starts with its type, shape and mode. The default is true. */
  header?: boolean;
  /** With `false`, values that would come back wrong are coded as libzfp codes them. */
  check?: boolean;
  /** The word that the stream is padded to: 64 bits (the default) as in zfpy, or 8 as in HDF5. */
  wordBits?: 8 | 64;
}

export const COMPRESS_KEYS = [
  "tolerance",
  "rate",
  "precision",
  "expert",
  "reversible",
  "header",
  "check",
  "wordBits",
] as const;

export interface CompressPlan extends Required<EncodeStreamOptions> {
  params: ZfpParams;
}

/** What the `COMPRESS_KEYS` among some options mean for an array. */
export function planCompress({ dataType, shape }: CheckedArray, fields: Fields): CompressPlan {
  const { header = true, check = true, wordBits = 64 } = fields;
  const mode = checkMode(fields);
  const rank = rankOf(shape);
  if (checkBoolean(check, "check")) checkRate(mode, dataType, rank);
  return {
    params: paramsOf(mode, dataType, rank),
    tolerance: toleranceOf(mode),
    header: checkBoolean(header, "header") ? "full" : "none",
    check: check === true,
    wordBits: checkChoice(wordBits, "wordBits", [8, 64]),
  };
}

export function compress(array: NdArray, options?: ZfpCompressOptions): Uint8Array {
  const checked = checkArray(array);
  const plan = planCompress(checked, checkOptions(options, "the zfp options", COMPRESS_KEYS));
  return encodeStream(checked, plan.params, plan);
}

/** What `zfp.writeHeader` takes. The result of `zfp.readHeader` is one. */
export interface ZfpHeaderFields {
  /** The header names the type that this one is promoted to. */
  dataType: DataType;
  /** In C order, with one to four axes. */
  shape: number[];
  /** The mode of the blocks that follow. */
  mode: ZfpMode;
}

export function writeHeader(header: ZfpHeaderFields): Uint8Array {
  const fields = checkOptions(header, "the header", ["dataType", "shape", "mode", "headerBits"]);
  const dataType = checkChoice(fields.dataType, "dataType", DATA_TYPES);
  const shape = checkCounts(fields.shape, "shape");
  const mode = checkMode(checkOptions(fields.mode, "mode", MODE_KEYS));
  const rank = rankOf(shape);
  checkRate(mode, dataType, rank);
  return formatHeader(dataType, shape, paramsOf(mode, dataType, rank)).bytes;
}
