import {
  CodecError,
  checkArray,
  checkBoolean,
  checkOptions,
  type NdArray,
} from "@scicodecs/core/internal";
import { encodeStream } from "./encode/stream.js";
import { checkSettings, type PcodecDelta, type PcodecMode, SETTING_KEYS } from "./settings.js";

/** Options of `pcodec.compress`. None of them affects the values that come back. */
export interface PcodecCompressOptions {
  /** From 0 to 12: how finely the values' distribution is modelled. The default is 8. */
  level?: number;
  /** The default, "auto", tries all but "dict". */
  mode?: PcodecMode;
  /** The default, "auto", tries all but `conv1`. */
  delta?: PcodecDelta;
  /** The most values that share one model. The default, 262144, is also the most that we use. */
  pageSize?: number;
  /** The data is a Uint16Array of the bits of float16 values, for runtimes without Float16Array. */
  float16Bits?: boolean;
}

export function compress(array: NdArray, options?: PcodecCompressOptions): Uint8Array {
  const checked = checkArray(array);
  const what = "the options of pcodec.compress";
  const fields = checkOptions(options, what, [...SETTING_KEYS, "float16Bits"]);
  const settings = checkSettings(fields);
  if (!checkBoolean(fields.float16Bits ?? false, "float16Bits")) {
    return encodeStream(checked, settings);
  }
  if (checked.dataType !== "uint16") {
    throw new CodecError(
      "invalid_config",
      `float16Bits needs a Uint16Array, not ${checked.dataType} values; leave it out for those`,
    );
  }
  return encodeStream({ ...checked, dataType: "float16" }, settings);
}
