import { CodecError, type DataType } from "@scicodecs/core/internal";
import { blockSizeOf, streamBitsOf, streamTypeOf } from "./field.js";
import { LONGEST_BLOCK, type ZfpMode, type ZfpParams } from "./mode.js";
import { floorLog2, powerOfTwo } from "./powers.js";

/** The parameters that limit nothing, and that each mode changes one or two of. */
export const OPEN_PARAMS: Readonly<ZfpParams> = {
  minbits: 1,
  maxbits: 16658,
  maxprec: 64,
  minexp: -1074,
};

export function usesReversibleCoder({ minexp }: ZfpParams): boolean {
  return minexp < OPEN_PARAMS.minexp;
}

/** The most bits that a block spends before its first bit plane. */
export function blockPrefixBits(dataType: DataType, reversible: boolean): number {
  const type = streamTypeOf(dataType);
  const exponent = type === "float32" ? 8 : type === "float64" ? 11 : 0;
  if (!reversible) return exponent && 1 + exponent;
  return (exponent && 2 + exponent) + (streamBitsOf(type) === 64 ? 6 : 5);
}

/** The length of every block, or undefined if their lengths can differ. */
export function fixedBlockBits(params: ZfpParams, dataType: DataType): number | undefined {
  // A block whose prefix alone is over `maxbits` is not cut at all.
  const isCut = params.maxbits >= blockPrefixBits(dataType, usesReversibleCoder(params));
  return isCut && params.minbits === params.maxbits ? params.maxbits : undefined;
}

function bitsAtRate(rate: number, rank: number): number {
  return Math.floor(blockSizeOf(rank) * rate + 0.5);
}

/** Refuses a rate that `paramsOf` would have to raise. For writers: a reader must follow libzfp. */
export function checkRate(mode: ZfpMode, dataType: DataType, rank: number): void {
  const least = Math.max(blockPrefixBits(dataType, false), 1);
  if (!("rate" in mode) || bitsAtRate(mode.rate, rank) >= least) return;
  throw new CodecError(
    "invalid_config",
    `rate ${mode.rate} is too low for ${rank}-D ${dataType}, whose blocks of ${blockSizeOf(rank)} values ` +
      `need ${least} bits before any value is stored; use a rate above ${least / blockSizeOf(rank)}`,
  );
}

/** A mode's parameters, as libzfp derives them. */
export function paramsOf(mode: ZfpMode, dataType: DataType, rank: number): ZfpParams {
  if ("expert" in mode) return { ...mode.expert };
  if ("precision" in mode) return { ...OPEN_PARAMS, maxprec: Math.min(mode.precision || 64, 64) };
  if ("tolerance" in mode) {
    const minexp = mode.tolerance > 0 ? floorLog2(mode.tolerance) : OPEN_PARAMS.minexp;
    return { ...OPEN_PARAMS, minexp };
  }
  if (!("rate" in mode)) return { ...OPEN_PARAMS, minexp: OPEN_PARAMS.minexp - 1 };
  const bits = Math.max(bitsAtRate(mode.rate, rank), blockPrefixBits(dataType, false));
  if (bits >= 1 && bits <= LONGEST_BLOCK) return { ...OPEN_PARAMS, minbits: bits, maxbits: bits };
  throw new CodecError(
    "invalid_config",
    `rate must be from ${1 / blockSizeOf(rank)} to ${LONGEST_BLOCK / blockSizeOf(rank)} bits a value ` +
      `in ${rank}-D, not ${mode.rate}`,
  );
}

/** The mode that has these parameters. A tolerance comes back as the power of two that was used. */
export function modeOf(params: ZfpParams, rank: number): ZfpMode {
  const { minbits, maxbits, maxprec, minexp } = params;
  const anyLength = minbits <= OPEN_PARAMS.minbits && maxbits >= OPEN_PARAMS.maxbits;
  const anyExponent = minexp === OPEN_PARAMS.minexp;
  const allPlanes = maxprec === OPEN_PARAMS.maxprec;
  const isOpen = minbits === 1 && maxbits === OPEN_PARAMS.maxbits && allPlanes && anyExponent;
  if (minbits === maxbits && maxbits <= OPEN_PARAMS.maxbits && allPlanes && anyExponent) {
    return { rate: maxbits / blockSizeOf(rank) };
  }
  if (anyLength && anyExponent && !isOpen) return { precision: maxprec };
  if (anyLength && allPlanes && usesReversibleCoder(params)) return { reversible: true };
  if (anyLength && allPlanes && !isOpen && minexp < 1024) return { tolerance: powerOfTwo(minexp) };
  return { expert: { minbits, maxbits, maxprec, minexp } };
}
