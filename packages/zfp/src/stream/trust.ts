// Decides from a block's exponent alone whether it is sure to decode well. The rest are verified.
import type { DataType } from "@scicodecs/core/internal";
import { streamBitsOf } from "../field.js";
import type { ZfpParams } from "../mode.js";
import { OPEN_PARAMS, usesReversibleCoder } from "../params.js";
import { floorLog2, powerOfTwo } from "../powers.js";
import { longestBlockBits } from "./slabs.js";

/** The arguments of the kernel's `setChecks`. Exponents are biased, as in the stream. */
export interface Checks {
  on: boolean;
  tolerance: number;
  firstSuspect: number;
  wrapsAt: number;
  wrapsFrom: number;
}

/** By rank, the most that the inverse transform grows an error by: 15/4 along each axis. */
const GAINS = [1, 15 / 4, 225 / 16, 3375 / 64, 50625 / 256];
const NEVER = 2 ** 20;
const OPEN_REVERSIBLE: ZfpParams = { ...OPEN_PARAMS, minexp: OPEN_PARAMS.minexp - 1 };
const UNCHECKED: Checks = {
  on: false,
  tolerance: 0,
  firstSuspect: NEVER,
  wrapsAt: -NEVER,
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
  if (dataType === "int8" || dataType === "uint8") return 1 << 23;
  return dataType === "int16" || dataType === "uint16" ? 1 << 15 : 1;
}

/**
 * The error from the bits that are shifted out: 1 unit in making integers, and along each axis 2.5
 * in lifting and 1.25 in undoing it. An axis's error grows only in the inverse steps up to that
 * axis, since those of the later axes just undo their own forward steps.
 */
function liftingError(rank: number): number {
  let error = 1;
  for (let axis = 1; axis <= rank; axis++) error += 2.5 * GAINS[axis] + 1.25 * GAINS[axis - 1];
  return error;
}

/** Whether neither `maxbits` nor `maxprec` can drop a plane. */
function isUncut(dataType: DataType, rank: number, params: ZfpParams): boolean {
  const open = usesReversibleCoder(params) ? OPEN_REVERSIBLE : OPEN_PARAMS;
  return (
    params.maxprec >= streamBitsOf(dataType) &&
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
  const dropped = (2 / 3) * GAINS[rank] * powerOfTwo(params.minexp - 2 * rank);
  const spare = uncut ? Math.max(tolerance - dropped - least, 0) : 0;
  const lastSure = floorLog2(spare / (liftingError(rank) + rounding)) + integerBits;
  return {
    on: true,
    tolerance,
    // Where values are below 2^(minexp - 1), integers wrap around at 2^minexp, which the error can
    // reach. Smaller blocks are within the tolerance even if they wrap, and larger ones cannot.
    wrapsAt: bias + params.minexp - 1,
    wrapsFrom: Math.max(powerOfTwo(params.minexp) - 1.01 * dropped, 0),
    firstSuspect: Math.max(bias + Math.min(lastSure + 1, overflowsAt), 1),
  };
}
