import {
  CodecError,
  checkBoolean,
  checkChoice,
  checkInteger,
  checkOptions,
  type Fields,
  invalidField,
} from "@scicodecs/core/internal";
import { checkMode, MODE_KEYS, type ZfpMode, type ZfpParams } from "../mode.js";
import { paramsOf } from "../params.js";

const KEYS_OF_MODE = {
  reversible: [],
  fixed_accuracy: ["tolerance"],
  fixed_rate: ["rate"],
  fixed_precision: ["precision"],
  expert: ["minbits", "maxbits", "maxprec", "minexp"],
} satisfies Record<string, string[]>;

type ModeName = keyof typeof KEYS_OF_MODE;

function modeNameOf({ mode }: Fields): ModeName {
  // zarrs up to 0.15 left the underscore out.
  const name = typeof mode === "string" ? mode.replace(/^fixed(?=[a-z])/, "fixed_") : mode;
  return checkChoice(name, "mode", Object.keys(KEYS_OF_MODE) as ModeName[]);
}

/** The mode of a `zfp` or `zfp-masked` configuration, whatever other keys it has. */
export function configuredMode(configuration: Fields): ZfpMode {
  const name = modeNameOf(configuration);
  const fields: Fields = {};
  for (const key of KEYS_OF_MODE[name]) {
    fields[key] = configuration[key];
    if (fields[key] === undefined) throw invalidField(key, `a number in mode ${name}`, undefined);
  }
  return checkMode(name === "expert" ? { expert: fields } : fields);
}

/** As `configuredMode`, for a writer: a key that the mode does not use is refused. */
export function strictMode(configuration: Fields, codec: string, otherKeys: string[]): ZfpMode {
  const what = `the ${codec} configuration`;
  // All modes' keys first, so that a misspelled "mode" is named as such.
  checkOptions(configuration, what, ["mode", ...Object.values(KEYS_OF_MODE).flat(), ...otherKeys]);
  const name = modeNameOf(configuration);
  checkOptions(configuration, `${what} of mode ${name}`, [
    "mode",
    ...KEYS_OF_MODE[name],
    ...otherKeys,
  ]);
  return configuredMode(configuration);
}

/** Options of `zfpCodec`: at most one mode, where none means reversible. */
export interface ZfpCodecOptions {
  /** The largest absolute error. */
  tolerance?: number;
  /** Bits for each value. Needs `rank`. */
  rate?: number;
  /** Bit planes to keep, from 1 to 64. */
  precision?: number;
  /** zfp's own four parameters. */
  expert?: ZfpParams;
  /** Keeps every bit. */
  reversible?: boolean;
  /** The number of axes of a chunk, after any `reshape`. */
  rank?: number;
  /** Selects `zfp-masked`, which keeps NaN, infinities and the fill value exactly. */
  masked?: boolean;
}

/** An entry for the `codecs` of `zarr.create`. */
export interface ZfpCodecMetadata {
  /** The name that Zarr metadata knows the codec by. */
  name: "zfp" | "zfp-masked";
  /** The settings, as Zarr metadata stores them. */
  configuration: Record<string, string | number>;
}

function configurationOf(mode: ZfpMode, rank: number | undefined): Record<string, string | number> {
  if ("tolerance" in mode) return { mode: "fixed_accuracy", ...mode };
  if ("precision" in mode) return { mode: "fixed_precision", ...mode };
  if ("expert" in mode) return { mode: "expert", ...mode.expert };
  if (!("rate" in mode)) return { mode: "reversible" };
  if (rank === undefined) {
    throw new CodecError(
      "invalid_config",
      "a rate needs rank, the number of axes of a chunk, as in zfpCodec({ rate: 8, rank: 2 }); " +
        "without it, other readers would disagree on the size of a block",
    );
  }
  if (rank === 3) return { mode: "fixed_rate", ...mode };
  // zarrs sizes the blocks of every rank as if they were 3-D, but reads these parameters as we do.
  return { mode: "expert", ...paramsOf(mode, "int32", Math.max(rank, 1)) };
}

/** The metadata of the Zarr codec `zfp` or `zfp-masked`, in a form that every reader agrees on. */
export function zfpCodec(options?: ZfpCodecOptions): ZfpCodecMetadata {
  const fields = checkOptions(options, "the options of zfpCodec", [...MODE_KEYS, "rank", "masked"]);
  const rank = fields.rank === undefined ? undefined : checkInteger(fields.rank, "rank", 0, 4);
  return {
    name: checkBoolean(fields.masked ?? false, "masked") ? "zfp-masked" : "zfp",
    configuration: configurationOf(checkMode(fields), rank),
  };
}
