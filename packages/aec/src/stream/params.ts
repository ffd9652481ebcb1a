import { checkChoice, checkInteger, invalidField } from "@scicodecs/core/internal";

/** Everything that the coder must know. A stream holds none of it. */
export interface StreamParams {
  bits: number;
  blockSize: number;
  /** The blocks from one reference sample to the next. */
  rsi: number;
  /** SZIP's scanline: this many samples are padded to `rsi` blocks. */
  lineSamples?: number;
  preprocess: boolean;
  restricted: boolean;
  padRsi: boolean;
  signed: boolean;
  /** How a sample lies in memory. */
  sampleBytes: number;
  bigEndian: boolean;
}

export const BLOCK_SIZES = [8, 16, 32, 64] as const;
export const MAX_RSI = 4096;

/** The bytes that hold a sample, where 24 bits take four. */
export function bytesForBits(bits: number): number {
  return bits > 16 ? 4 : Math.ceil(bits / 8);
}

export function checkBlockSize(value: unknown, field: string): number {
  return checkChoice(value, field, BLOCK_SIZES);
}

/** SZIP, and libaec when told not to enforce the standard, take any even size. */
export function checkEvenBlockSize(value: unknown, field: string, max: number): number {
  const size = checkInteger(value, field, 2, max);
  if (size % 2 !== 0) throw invalidField(field, "even", size);
  return size;
}

/** The length of the code that names a block's option. */
export function optionBits({ bits, restricted }: StreamParams): number {
  if (bits > 8) return bits > 16 ? 5 : 4;
  if (!restricted) return 3;
  if (bits > 4) throw invalidField("the bits per sample", "4 at most with restricted codes", bits);
  return bits > 2 ? 2 : 1;
}

export function samplesPerLine({ lineSamples, rsi, blockSize }: StreamParams): number {
  return lineSamples ?? rsi * blockSize;
}

/** The most that an interval takes when each block is no larger than its plain samples. */
export function intervalBytes({ bits, rsi, blockSize }: StreamParams): number {
  return Math.ceil((rsi * (blockSize * bits + 6)) / 8) + 1;
}
