// The marker and the metadata blocks that come before a stream's frames.
import { CodecError } from "@scicodecs/core/internal";

/** The fields of STREAMINFO that we use. */
export interface StreamInfo {
  /** The samples in each frame but the last; the most, if sizes vary. */
  blockSize: number;
  sampleRate: number;
  channels: number;
  bitDepth: number;
  /** 0 if it is not stated. */
  totalSamples: number;
}

export interface Metadata extends StreamInfo {
  /** Where the first frame starts. */
  framesStart: number;
}

const MARKER = 0x664c6143; // "fLaC"
const BLOCK_HEADER_BYTES = 4;
const LAST_BLOCK = 0x80;
const FORBIDDEN_BLOCK = 0x7f;
const STREAMINFO_BYTES = 34;
const MIN_BIT_DEPTH = 4;

// Positions in a stream.
const FIRST_BLOCK = 4;
const BLOCK_SIZES = 8;
const FORMAT = 18;
const TOTAL_SAMPLES = 22;

/** The length of the metadata that we write: STREAMINFO alone. */
export const METADATA_BYTES: number = FIRST_BLOCK + BLOCK_HEADER_BYTES + STREAMINFO_BYTES;

export function corruptFlac(fault: string): CodecError {
  return new CodecError("corrupt_data", `the FLAC data is damaged: ${fault}`);
}

function wordAt(bytes: Uint8Array, at: number): number {
  return ((bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3]) >>> 0;
}

function setWord(bytes: Uint8Array, at: number, word: number): void {
  for (let i = 0; i < 4; i++) bytes[at + i] = word >>> (24 - 8 * i);
}

function skipBlocks(bytes: Uint8Array): number {
  for (let at = FIRST_BLOCK; at + BLOCK_HEADER_BYTES <= bytes.length; ) {
    const kind = bytes[at];
    if ((kind & ~LAST_BLOCK) === FORBIDDEN_BLOCK) throw corruptFlac(`byte ${at} starts no block`);
    at += BLOCK_HEADER_BYTES + (wordAt(bytes, at) & 0xffffff);
    if (kind >= LAST_BLOCK && at <= bytes.length) return at;
  }
  throw corruptFlac(`its ${bytes.length} bytes end inside the metadata`);
}

export function readMetadata(bytes: Uint8Array): Metadata {
  if (wordAt(bytes, 0) !== MARKER) throw corruptFlac('it does not start with "fLaC"');
  const framesStart = skipBlocks(bytes);
  if ((wordAt(bytes, FIRST_BLOCK) & 0x7fffffff) !== STREAMINFO_BYTES) {
    throw corruptFlac("its first block is not STREAMINFO");
  }
  const format = wordAt(bytes, FORMAT);
  const bitDepth = ((format >> 4) & 31) + 1;
  if (bitDepth < MIN_BIT_DEPTH) throw corruptFlac(`it claims samples of ${bitDepth} bits`);
  return {
    blockSize: wordAt(bytes, BLOCK_SIZES) & 0xffff,
    sampleRate: format >>> 12,
    channels: ((format >> 9) & 7) + 1,
    bitDepth,
    totalSamples: (format & 15) * 2 ** 32 + wordAt(bytes, TOTAL_SAMPLES),
    framesStart,
  };
}

/** Writes `METADATA_BYTES` at `at`. Frame sizes and the MD5 are left at zero, which means unknown. */
export function writeMetadata(bytes: Uint8Array, at: number, info: StreamInfo): void {
  const { blockSize, sampleRate, channels, bitDepth, totalSamples } = info;
  const format = (sampleRate << 12) | ((channels - 1) << 9) | ((bitDepth - 1) << 4);
  bytes.fill(0, at, at + METADATA_BYTES);
  setWord(bytes, at, MARKER);
  setWord(bytes, at + FIRST_BLOCK, (LAST_BLOCK << 24) | STREAMINFO_BYTES);
  setWord(bytes, at + BLOCK_SIZES, (blockSize << 16) | blockSize);
  setWord(bytes, at + FORMAT, format | Math.floor(totalSamples / 2 ** 32));
  setWord(bytes, at + TOTAL_SAMPLES, totalSamples);
}
