import {
  bytesPerValue,
  CodecError,
  checkBoolean,
  checkInteger,
  type DataType,
  type Fields,
  isUnsignedType,
} from "@scicodecs/core/internal";
import { checkBlockSize, MAX_RSI, optionBits, type StreamParams } from "./stream/params.js";
import {
  checkBitsPerPixel,
  checkPixelsPerBlock,
  checkPixelsPerScanline,
  MAX_BLOCKS_PER_SCANLINE,
  type SzipParams,
} from "./stream/szip-params.js";

/** The parameters of an AEC stream. It holds none of them, so decoding needs the same ones. */
export interface AecOptions {
  /** From 1 to the width of the data type, which is the default. A wider value is refused. */
  bitsPerSample?: number;
  /** The samples in a block. The default is 16. */
  blockSize?: 8 | 16 | 32 | 64;
  /** The blocks from one reference sample to the next, up to 4096. The default is 128. */
  rsi?: number;
  /** Codes each sample's difference from the one before. The default is true. */
  preprocess?: boolean;
  /** The standard's shorter option codes, for up to 4 bits per sample. */
  restricted?: boolean;
  /** Starts each reference interval on a byte. */
  padRsi?: boolean;
}

/** The parameters of SZIP data. It holds none of them, so decoding needs the same ones. */
export interface SzipOptions {
  /** The default is the width of the data type. A wider value is refused. */
  bitsPerPixel?: number;
  /** Even, up to 32. The default is 16. */
  pixelsPerBlock?: number;
  /** Up to 4096. The default is 128 blocks. */
  pixelsPerScanline?: number;
  /** Codes each pixel's difference from the one before. The default is true. */
  nearestNeighbor?: boolean;
  /** Whether the length comes first, as in HDF5 and Zarr. The default is true. */
  header?: boolean;
}

export const AEC_KEYS = ["bitsPerSample", "blockSize", "rsi", "preprocess", "restricted", "padRsi"];
export const SZIP_KEYS = [
  "bitsPerPixel",
  "pixelsPerBlock",
  "pixelsPerScanline",
  "nearestNeighbor",
  "header",
];

export function aecParams(options: Fields, dataType: DataType): StreamParams {
  const sampleBytes = bytesPerValue(dataType);
  if (sampleBytes > 4) {
    throw new CodecError("unsupported_data", `AEC takes up to 32 bits, not ${dataType}; use SZIP`);
  }
  const width = 8 * sampleBytes;
  const params = {
    bits: checkInteger(options.bitsPerSample ?? width, "bitsPerSample", 1, width),
    blockSize: checkBlockSize(options.blockSize ?? 16, "blockSize"),
    rsi: checkInteger(options.rsi ?? 128, "rsi", 1, MAX_RSI),
    preprocess: checkBoolean(options.preprocess ?? true, "preprocess"),
    restricted: checkBoolean(options.restricted ?? false, "restricted"),
    padRsi: checkBoolean(options.padRsi ?? false, "padRsi"),
    signed: !isUnsignedType(dataType),
    sampleBytes,
    bigEndian: false,
  };
  optionBits(params);
  if (params.signed && !params.preprocess && params.bits < width) {
    throw new CodecError(
      "invalid_config",
      `without preprocess, AEC keeps no sign in ${params.bits} bits; use an unsigned type`,
    );
  }
  return params;
}

export function szipParams(options: Fields, dataType: DataType): SzipParams {
  const width = 8 * bytesPerValue(dataType);
  const bits = checkBitsPerPixel(options.bitsPerPixel ?? width, "bitsPerPixel");
  const pixelsPerBlock = checkPixelsPerBlock(options.pixelsPerBlock ?? 16, "pixelsPerBlock");
  const line = options.pixelsPerScanline ?? MAX_BLOCKS_PER_SCANLINE * pixelsPerBlock;
  return {
    bitsPerPixel: checkFillsType(bits, "bitsPerPixel", dataType),
    pixelsPerBlock,
    pixelsPerScanline: checkPixelsPerScanline(line, "pixelsPerScanline"),
    nearestNeighbor: checkBoolean(options.nearestNeighbor ?? true, "nearestNeighbor"),
    bigEndian: false,
    header: checkBoolean(options.header ?? true, "header"),
  };
}

/** libaec takes a sample's width in memory from its bits, so they must imply the type's. */
export function checkFillsType(bits: number, field: string, dataType: DataType): number {
  const width = 8 * bytesPerValue(dataType);
  return checkInteger(bits, `${field} for ${dataType}`, width === 8 ? 1 : width / 2 + 1, width);
}
