// Decides from a block's exponent alone whether it is sure to decode well. The rest are verified.
import { bytesPerValue, type DataType, isFloatType } from "@scicodecs/core/internal";
import { streamTypeOf } from "../field.js";
import type { ZfpParams } from "../mode.js";
import { OPEN_PARAMS, usesReversibleCoder } from "../params.js";
import { longestBlockBits } from "./slabs.js";

/** The arguments of the kernel's `setChecks`. Exponents are biased, as in the stream. */
export interface Checks {
  on: boolean;
  tolerance: number;
  firstSuspect: number;
  lastHarmless: number;
  wrapsFrom: number;
}

/** The most that the inverse transform grows an error by, along one axis. */
const GAIN = 15 / 4;
const NEVER = 2 ** 20;
const UNCHECKED: Checks = {
  on: false,
  tolerance: 0,
  firstSuspect: NEVER,
  lastHarmless: -NEVER,
  wrapsFrom: 0,
};

// Values are below 2^e in a block of exponent e, and decode to at most 2^(e + 1): so `overflowsAt`.
// `rounding` is the most that making the result a float adds, in units of the block's integers.
const FLOATS = {
  float16: { bias: 127, integerBits: 30, overflowsAt: 15, rounding: 2 ** 20 + 64, least: 2 ** -25 },
  float32: { bias: 127, integerBits: 30, overflowsAt: 127, rounding: 64, least: 0 },
  float64: { bias: 1023, integerBits: 62, overflowsAt: 1023, rounding: 512, least: 0 },
};

/** What promotion multiplies a value by. */
export function promotionScale(dataType: DataType): number {
  const bytes = bytesPerValue(dataType);
  return bytes < 4 && !isFloatType(dataType) ? 2 ** (31 - 8 * bytes) : 1;
}

/** The error from the bits that lifting shifts out: 2.5 units an axis forward, and less back. */
function liftingError(rank: number): number {
  return (2.5 * rank + 1) * GAIN ** rank + 1;
}

/** Whether neither `maxbits` nor `maxprec` can drop a plane. */
function isUncut(dataType: DataType, rank: number, params: ZfpParams): boolean {
  const open = { ...params, minbits: 1, maxbits: OPEN_PARAMS.maxbits };
  return (
    params.maxprec >= 8 * bytesPerValue(streamTypeOf(dataType)) &&
    params.maxbits >= Math.min(longestBlockBits(dataType, rank, open), OPEN_PARAMS.maxbits)
  );
}

export function checksFor(
  dataType: DataType,
  rank: number,
  params: ZfpParams,
  check: boolean,
  tolerance: number,
): Checks {
  const uncut = isUncut(dataType, rank, params);
  if (!check || (uncut && usesReversibleCoder(params))) return UNCHECKED;

  if (dataType !== "float16" && dataType !== "float32" && dataType !== "float64") {
    const scale = promotionScale(dataType);
    // Demotion rounds down, so the least error can become a whole step.
    const isSure = tolerance === 0 || (uncut && tolerance >= Math.ceil(liftingError(rank) / scale));
    return { ...UNCHECKED, on: true, tolerance: tolerance * scale, firstSuspect: isSure ? 1 : 0 };
  }

  const { bias, integerBits, overflowsAt, rounding, least } = FLOATS[dataType];
  if (tolerance === 0) return { ...UNCHECKED, on: true, firstSuspect: bias + overflowsAt };
  // The planes that are dropped are worth less than 2/3 of the last one that is kept.
  const dropped = (2 / 3) * (GAIN / 4) ** rank * 2 ** params.minexp;
  const spare = uncut ? Math.max(tolerance - dropped - least, 0) : 0;
  const lastSure = Math.floor(Math.log2(spare / (liftingError(rank) + rounding))) + integerBits;
  return {
    on: true,
    tolerance,
    // In a block whose values are below 2^(minexp - 1), integers wrap around at 2^minexp.
    wrapsFrom: Math.max(2 ** params.minexp - 1.01 * dropped, 0),
    firstSuspect: Math.max(bias + Math.min(lastSure + 1, overflowsAt), 1),
    lastHarmless: bias + Math.min(params.minexp, Math.ceil(Math.log2(tolerance)), NEVER) - 2,
  };
}
