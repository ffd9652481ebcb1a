import { CodecError } from "@scicodecs/core";
import { concatBytes, crc32c } from "@scicodecs/core/internal";

// "SCMK"
const MAGIC = [0x53, 0x43, 0x4d, 0x4b];
const VERSION = 1;
const HEAD_BYTES = MAGIC.length + 1;
// The trailer's length, then the checksum.
const FOOT_BYTES = 8;

export interface MaskedStream {
  stream: Uint8Array;
  /** Empty when the chunk has no holes. */
  mask: Uint8Array;
}

export function damagedTrailer(): CodecError {
  return new CodecError(
    "corrupt_data",
    "the chunk does not end in a whole mask trailer with a matching checksum; " +
      "it is damaged or cut short, so restore it from another copy",
  );
}

/** A stream followed by its mask, where a reader that knows only the stream ignores it. */
export function appendTrailer({ stream, mask }: MaskedStream): Uint8Array {
  const head = Uint8Array.of(...MAGIC, VERSION);
  const chunk = concatBytes([stream, head, mask, new Uint8Array(FOOT_BYTES)]);
  const foot = new DataView(chunk.buffer, chunk.length - FOOT_BYTES);
  foot.setUint32(0, chunk.length - stream.length, true);
  foot.setUint32(4, crc32c(chunk.subarray(0, -4)), true);
  return chunk;
}

/** Whether these bytes, however few, begin as a trailer does. */
export function startsLikeTrailer(bytes: Uint8Array): boolean {
  return bytes.length > 0 && MAGIC.every((byte, i) => i >= bytes.length || bytes[i] === byte);
}

/** The parts of a chunk, verified, or undefined if it does not end in a trailer. */
export function splitTrailer(chunk: Uint8Array): MaskedStream | undefined {
  if (chunk.length < HEAD_BYTES + FOOT_BYTES) return undefined;
  const foot = new DataView(chunk.buffer, chunk.byteOffset + chunk.length - FOOT_BYTES);
  const length = foot.getUint32(0, true);
  if (length < HEAD_BYTES + FOOT_BYTES || length > chunk.length) return undefined;
  const trailer = chunk.subarray(-length);
  if (!startsLikeTrailer(trailer)) return undefined;
  if (foot.getUint32(4, true) !== crc32c(chunk.subarray(0, -4))) throw damagedTrailer();
  const version = trailer[MAGIC.length];
  if (version !== VERSION) {
    throw new CodecError(
      "unsupported_version",
      `the chunk's mask has format "${version}", and this release reads "${VERSION}"; upgrade scicodecs`,
    );
  }
  return { stream: chunk.subarray(0, -length), mask: trailer.subarray(HEAD_BYTES, -FOOT_BYTES) };
}
