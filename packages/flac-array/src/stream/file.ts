// Any FLAC file, as opposed to a stream whose type and length a container states.
import { checkByteLimit, checkBytes, concatBytes, valuesOf } from "@scicodecs/core/internal";
import { openStream } from "./decode.js";
import { decodeFrames } from "./frames.js";
import { Layout } from "./kernel-codes.js";
import { corruptFlac, readMetadata } from "./metadata.js";

/** The contents of a FLAC file. */
export interface DecodedFlac {
  /** The samples, unscaled, with their channels interleaved. */
  data: Int32Array;
  /** Channels are the last axis, even if there is only one. */
  shape: [samples: number, channels: number];
  /** Bits in each sample, as the file states. */
  bitDepth: number;
  /** Samples per second, as the file states. */
  sampleRate: number;
}

const ID3V2_HEADER_BYTES = 10;
const ID3V1_BYTES = 128;

function hasText(bytes: Uint8Array, at: number, text: string): boolean {
  return [...text].every((letter, i) => bytes[at + i] === letter.charCodeAt(0));
}

/** Some taggers put ID3v2 in front of a file. Its length has seven bits in each of four bytes. */
function withoutLeadingTag(bytes: Uint8Array): Uint8Array {
  if (!hasText(bytes, 0, "ID3")) return bytes;
  const length = bytes.subarray(6, 10).reduce((sum, byte) => sum * 128 + (byte & 127), 0);
  const hasFooter = (bytes[5] & 0x10) !== 0;
  return bytes.subarray(length + ID3V2_HEADER_BYTES * (hasFooter ? 2 : 1));
}

function decodeUntagged(bytes: Uint8Array): DecodedFlac {
  const metadata = readMetadata(bytes);
  const { channels, bitDepth, sampleRate, totalSamples, framesStart } = metadata;
  openStream(metadata, Layout.Int32);
  // The stated length has no checksum, so memory is taken only for frames that have been decoded.
  const parts: Uint8Array[] = [];
  const beginning = { byte: framesStart, sample: 0 };
  const { sample } = decodeFrames(bytes, beginning, Infinity, (values, first, count) => {
    checkByteLimit((first + count) * channels * 4);
    parts.push(values.slice());
  });
  if (totalSamples !== 0 && sample !== totalSamples) {
    throw corruptFlac(`it has ${sample} samples, but claims ${totalSamples}`);
  }
  const data = valuesOf(concatBytes(parts), "int32");
  return { data, shape: [sample, channels], bitDepth, sampleRate };
}

/** Decodes any FLAC file (RFC 9639), verifying the checksums of every frame. */
export function decodeFlac(input: Uint8Array): DecodedFlac {
  const bytes = withoutLeadingTag(checkBytes(input));
  try {
    return decodeUntagged(bytes);
  } catch (error) {
    // Only now, since a frame may happen to hold these letters.
    if (!hasText(bytes, bytes.length - ID3V1_BYTES, "TAG")) throw error;
    return decodeUntagged(bytes.subarray(0, -ID3V1_BYTES));
  }
}
