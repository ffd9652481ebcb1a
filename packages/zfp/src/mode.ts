import {
  CodecError,
  checkBoolean,
  checkInteger,
  checkNonNegative,
  checkOptions,
  checkPositive,
  type Fields,
} from "@scicodecs/core/internal";

/** The four numbers that every zfp mode comes down to. They apply to each block of 4^rank values. */
export interface ZfpParams {
  /** A shorter block is padded to this many bits. */
  minbits: number;
  /** A longer block is cut at this many bits. */
  maxbits: number;
  /** The most bit planes to keep, from 1 to 64. */
  maxprec: number;
  /** The smallest power of two that matters. Below -1074 it selects the reversible coder. */
  minexp: number;
}

/** What zfp keeps: every bit, an absolute error, bits per value, bit planes, or its own limits. */
export type ZfpMode =
  | { reversible: true }
  | { tolerance: number }
  | { rate: number }
  | { precision: number }
  | { expert: ZfpParams };

/** The options that choose a mode. Give at most one: none means reversible. */
export interface ZfpModeOptions {
  /** The largest absolute error of any value. 0 keeps all the planes, and promises nothing. */
  tolerance?: number;
  /** Compressed bits for each value. */
  rate?: number;
  /** Bit planes to keep in each block, from 1 to 64. */
  precision?: number;
  /** zfp's own four limits. */
  expert?: ZfpParams;
  /** Keep every bit. */
  reversible?: boolean;
}

export const MODE_KEYS = ["tolerance", "rate", "precision", "expert", "reversible"] as const;

/** The longest block that a header can describe. */
export const LONGEST_BLOCK = 2 ** 15;

export function checkExpert(value: unknown, what = "expert"): ZfpParams {
  const fields = checkOptions(value, what, ["minbits", "maxbits", "maxprec", "minexp"]);
  const minbits = checkInteger(fields.minbits, "minbits", 0, LONGEST_BLOCK);
  return {
    minbits,
    maxbits: checkInteger(fields.maxbits, "maxbits", Math.max(minbits, 1), 2 ** 32 - 1),
    maxprec: checkInteger(fields.maxprec, "maxprec", 1, 64),
    minexp: checkInteger(fields.minexp, "minexp", -(2 ** 31), 2 ** 31 - 1),
  };
}

/** The mode that the `MODE_KEYS` among some options name, if they name one. */
export function findMode(fields: Fields): ZfpMode | undefined {
  if (fields.reversible !== undefined) checkBoolean(fields.reversible, "reversible");
  const given = MODE_KEYS.filter((key) =>
    key === "reversible" ? fields[key] : fields[key] !== undefined,
  );
  if (given.length > 1) {
    throw new CodecError("invalid_config", `${given.join(" and ")} are separate modes; give one`);
  }
  switch (given[0]) {
    case "tolerance":
      return { tolerance: checkNonNegative(fields.tolerance, "tolerance") };
    case "rate":
      return { rate: checkPositive(fields.rate, "rate") };
    case "precision":
      return { precision: checkInteger(fields.precision, "precision", 1, 64) };
    case "expert":
      return { expert: checkExpert(fields.expert) };
    case "reversible":
      return { reversible: true };
  }
  if (fields.reversible === undefined) return undefined;
  throw new CodecError(
    "invalid_config",
    "reversible: false needs a lossy mode: tolerance, rate, precision or expert",
  );
}

/** As `findMode`, where none means reversible. Other keys are the caller's to check. */
export function checkMode(fields: Fields): ZfpMode {
  return findMode(fields) ?? { reversible: true };
}

/** The error that a mode promises to stay within, or 0 if it makes no such promise. */
export function toleranceOf(mode: ZfpMode): number {
  return "tolerance" in mode ? mode.tolerance : 0;
}
