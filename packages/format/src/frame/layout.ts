import { CodecError } from "@scicodecs/core/internal";
import type { StreamDataType, StreamSet } from "../streams.js";

/** The contents of a chunk frame, which docs/chunk-frame.md specifies. */
export interface ChunkFrame extends StreamSet {
  /** An encoded missing-value mask. */
  mask?: Uint8Array;
}

export const MAGIC: readonly number[] = [0x53, 0x43, 0x46, 0x41];
export const FRAME_VERSION = 1;
export const VERSION_AT = 4;
export const HEADER_LENGTH_AT = 5;
export const BODY_AT = 9;
export const CHECKSUM_BYTES = 4;

export const SHARED_OFFSET = 1;
export const SHARED_GAIN = 2;

export const MAX_RANK = 255;
export const MAX_PREFIX_BYTES = 255;

/** A type's code is its position here, counted from 1. */
export const DATA_TYPE_CODES: readonly StreamDataType[] = [
  "int8",
  "int16",
  "int32",
  "int64",
  "uint8",
  "uint16",
  "uint32",
  "uint64",
  "float32",
  "float64",
];

export function corruptFrame(fault: string): CodecError {
  return new CodecError("corrupt_data", `the flac-array frame is damaged: ${fault}`);
}
