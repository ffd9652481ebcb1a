import { allocate, bytesOf, CodecError, concatBytes, crc32c, show } from "@scicodecs/core/internal";
import { totalBytes } from "../streams.js";
import { MAX_VARINT, varints } from "./fields.js";
import {
  BODY_AT,
  CHECKSUM_BYTES,
  type ChunkFrame,
  DATA_TYPE_CODES,
  FRAME_VERSION,
  HEADER_LENGTH_AT,
  MAGIC,
  MAX_PREFIX_BYTES,
  MAX_RANK,
  SHARED_GAIN,
  SHARED_OFFSET,
} from "./layout.js";

// Whole streams decode in place, so a prefix is split off only where it saves this fraction.
const MIN_PREFIX_SAVING = 0.005;

function sharedPrefix(streams: readonly Uint8Array[]): Uint8Array {
  const [first = new Uint8Array()] = streams;
  let length = Math.min(first.length, MAX_PREFIX_BYTES);
  for (const stream of streams) {
    let same = 0;
    while (same < length && stream[same] === first[same]) same++;
    length = same;
  }
  const pays = length * (streams.length - 1) > MIN_PREFIX_SAVING * totalBytes(streams);
  return first.subarray(0, pays ? length : 0);
}

/** A column's bytes, and `flag` if one value stands for all the streams. */
function column(
  values: Float32Array | Float64Array | undefined,
  flag: number,
): [Uint8Array, number] {
  if (!values?.length) return [new Uint8Array(), 0];
  const shared = values.every((value) => Object.is(value, values[0]));
  return shared ? [bytesOf(values.subarray(0, 1)), flag] : [bytesOf(values), 0];
}

function headerBody(frame: ChunkFrame, prefix: Uint8Array): Uint8Array {
  const { dataType, shape, streams, mask = new Uint8Array() } = frame;
  const [offsets, offsetFlag] = column(frame.offsets, SHARED_OFFSET);
  const [gains, gainFlag] = column(frame.gains, SHARED_GAIN);
  return concatBytes([
    Uint8Array.of(DATA_TYPE_CODES.indexOf(dataType) + 1, offsetFlag | gainFlag, shape.length),
    varints(shape),
    varints(streams.map((stream) => stream.length - prefix.length)),
    offsets,
    gains,
    Uint8Array.of(prefix.length),
    prefix,
    varints([mask.length]),
    mask,
  ]);
}

export function encodeFrame(frame: ChunkFrame): Uint8Array {
  const { shape, streams } = frame;
  const prefix = sharedPrefix(streams);
  const body = headerBody(frame, prefix);
  const headerLength = BODY_AT + body.length + 2 * CHECKSUM_BYTES;
  if (shape.length > MAX_RANK || Math.max(...shape) > MAX_VARINT || headerLength >= 2 ** 32) {
    throw new CodecError(
      "limit_exceeded",
      `shape ${show(shape)} is too large for one frame; use fewer axes or smaller chunks`,
    );
  }
  const payloadLength = totalBytes(streams) - prefix.length * streams.length;
  const bytes = allocate("uint8", headerLength + payloadLength);
  const view = new DataView(bytes.buffer);
  bytes.set([...MAGIC, FRAME_VERSION]);
  view.setUint32(HEADER_LENGTH_AT, headerLength, true);
  bytes.set(body, BODY_AT);
  let at = headerLength;
  for (const stream of streams) {
    bytes.set(stream.subarray(prefix.length), at);
    at += stream.length - prefix.length;
  }
  const checksumAt = headerLength - CHECKSUM_BYTES;
  view.setUint32(checksumAt - CHECKSUM_BYTES, crc32c(bytes.subarray(headerLength)), true);
  view.setUint32(checksumAt, crc32c(bytes.subarray(0, checksumAt)), true);
  return bytes;
}
