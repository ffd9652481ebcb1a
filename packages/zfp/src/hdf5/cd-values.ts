// The parameters of HDF5 filter 32013, as H5Z-ZFP lays them out. A caller passes a mode, and the
// dataset stores a version word and a whole zfp header in its place.
import {
  bytesOf,
  CodecError,
  doubleToWords,
  show,
  swapByteOrder,
  wordsToDouble,
} from "@scicodecs/core/internal";
import { type BitString, type FullHeader, hasMagic, parseHeader } from "../header.js";
import { checkMode, type ZfpMode } from "../mode.js";
import { OPEN_PARAMS } from "../params.js";

const RATE = 1;
const PRECISION = 2;
const ACCURACY = 3;
const EXPERT = 4;
const REVERSIBLE = 5;

const CODEC_VERSION = 5;
/** zfp 1.0.1, its codec, and H5Z-ZFP 1.1.1: the releases whose bytes these are. */
const VERSION_WORD = (0x1010 << 16) | (CODEC_VERSION << 12) | 0x111;
const LONGEST_HEADER_WORDS = 5;

export function formatRequest(mode: ZfpMode): number[] {
  if ("rate" in mode) return [RATE, 0, ...doubleToWords(mode.rate), 0, 0];
  if ("precision" in mode) return [PRECISION, 0, mode.precision, 0, 0, 0];
  if ("tolerance" in mode) return [ACCURACY, 0, ...doubleToWords(mode.tolerance), 0, 0];
  if ("reversible" in mode) return [REVERSIBLE, 0, 0, 0, 0, 0];
  const { minbits, maxbits, maxprec, minexp } = mode.expert;
  return [EXPERT, 0, minbits, maxbits, maxprec, minexp];
}

export function parseRequest(cdValues: readonly number[]): ZfpMode {
  const { length } = cdValues;
  const [code, , first, second, maxprec, minexp] = cdValues;
  if (length === 0) return { expert: { ...OPEN_PARAMS } };
  if (code === RATE && length >= 4) return checkMode({ rate: wordsToDouble(first, second) });
  if (code === PRECISION && length >= 3) return checkMode({ precision: first });
  if (code === ACCURACY && length >= 4) {
    return checkMode({ tolerance: wordsToDouble(first, second) });
  }
  if (code === EXPERT && length >= 6) {
    return checkMode({ expert: { minbits: first, maxbits: second, maxprec, minexp: minexp | 0 } });
  }
  if (code === REVERSIBLE) return { reversible: true };
  throw new CodecError(
    "invalid_config",
    `compression_opts ${show(cdValues)} name no zfp mode; build them with zfpFilter(options)`,
  );
}

export interface StoredHeader extends FullHeader {
  /** The writer's machine was big-endian, and read the elements in that order. */
  swapped: boolean;
}

export function formatStored({ bytes }: BitString): number[] {
  const words = new Uint32Array(Math.ceil(bytes.length / 4));
  bytesOf(words).set(bytes);
  return [VERSION_WORD, ...words];
}

function findHeader(cdValues: readonly number[]): [Uint8Array, swapped: boolean] | undefined {
  const bytes = bytesOf(Uint32Array.from(cdValues.slice(1, 1 + LONGEST_HEADER_WORDS)));
  if (hasMagic(bytes)) return [bytes, false];
  swapByteOrder(bytes, 4);
  return hasMagic(bytes) ? [bytes, true] : undefined;
}

export function isStored(cdValues: readonly number[]): boolean {
  return findHeader(cdValues) !== undefined;
}

export function parseStored(cdValues: readonly number[]): StoredHeader {
  // Before filter 1.1.0 these four bits were always zero.
  const codec = (cdValues[0] >>> 12) & 0xf;
  if (codec > CODEC_VERSION) {
    throw new CodecError(
      "unsupported_version",
      `the dataset has zfp codec version ${codec}; only version ${CODEC_VERSION} can be read`,
    );
  }
  const found = findHeader(cdValues);
  if (found) return { ...parseHeader(found[0]), swapped: found[1] };
  throw new CodecError(
    "corrupt_data",
    `the zfp filter's parameters ${show(cdValues)} hold no zfp header; ` +
      "they are damaged, or the dataset was created without the filter at hand",
  );
}
