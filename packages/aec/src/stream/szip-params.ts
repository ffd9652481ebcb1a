import { checkInteger } from "@scicodecs/core/internal";
import { checkEvenBlockSize } from "./params.js";

export interface SzipParams {
  bitsPerPixel: number;
  pixelsPerBlock: number;
  pixelsPerScanline: number;
  nearestNeighbor: boolean;
  bigEndian: boolean;
  header: boolean;
}

/** The bits of szlib's options mask. */
export const SZIP_MASK = { entropyCoding: 4, lsb: 8, msb: 16, nearestNeighbor: 32 } as const;
export const MAX_BLOCKS_PER_SCANLINE = 128;

export function checkBitsPerPixel(value: unknown, field: string): number {
  return value === 64 ? value : checkInteger(value, field, 1, 32);
}

export function checkPixelsPerBlock(value: unknown, field: string): number {
  return checkEvenBlockSize(value, field, 32);
}

export function checkPixelsPerScanline(value: unknown, field: string): number {
  return checkInteger(value, field, 1, 4096);
}
