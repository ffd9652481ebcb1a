import { allocate, bytesOf, CodecError, crc32c } from "@scicodecs/core/internal";
import { checkScale, checkStreamSize, type Scales, streamCountOf } from "../streams.js";
import { FieldReader } from "./fields.js";
import {
  BODY_AT,
  CHECKSUM_BYTES,
  type ChunkFrame,
  corruptFrame,
  DATA_TYPE_CODES,
  FRAME_VERSION,
  HEADER_LENGTH_AT,
  MAGIC,
  SHARED_GAIN,
  SHARED_OFFSET,
  VERSION_AT,
} from "./layout.js";

function uint32At(bytes: Uint8Array, at: number): number {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length).getUint32(at, true);
}

/** The checksum comes before the version, so that a damaged version is not taken for a newer one. */
function openEnvelope(bytes: Uint8Array): [body: Uint8Array, payload: Uint8Array] {
  if (bytes.length < BODY_AT + CHECKSUM_BYTES) {
    throw corruptFrame(`it has only ${bytes.length} bytes`);
  }
  if (MAGIC.some((byte, at) => bytes[at] !== byte)) {
    throw corruptFrame('it does not start with "SCFA", so another codec may have written it');
  }
  const headerLength = uint32At(bytes, HEADER_LENGTH_AT);
  const checksumAt = headerLength - CHECKSUM_BYTES;
  if (checksumAt < BODY_AT || headerLength > bytes.length) {
    throw corruptFrame(`it has ${bytes.length} bytes, and claims a header of ${headerLength}`);
  }
  if (crc32c(bytes.subarray(0, checksumAt)) !== uint32At(bytes, checksumAt)) {
    throw corruptFrame("the checksum of its header does not match");
  }
  const version = bytes[VERSION_AT];
  if (version < FRAME_VERSION) throw corruptFrame(`there is no format "${version}"`);
  if (version > FRAME_VERSION) {
    throw new CodecError(
      "unsupported_version",
      `this flac-array frame has format "${version}", and this release reads format ` +
        `"${FRAME_VERSION}"; upgrade scicodecs`,
    );
  }
  return [bytes.subarray(BODY_AT, checksumAt), bytes.subarray(headerLength)];
}

function readScales(
  reader: FieldReader,
  dataType: "float32" | "float64",
  count: number,
  flags: number,
): Scales {
  const readColumn = (flag: number, field: string): Float32Array | Float64Array => {
    const values = allocate(dataType, count);
    const stored = flags & flag ? Math.min(count, 1) : count;
    bytesOf(values).set(reader.bytes(stored * values.BYTES_PER_ELEMENT, field));
    return flags & flag ? values.fill(values[0]) : values;
  };
  return {
    offsets: readColumn(SHARED_OFFSET, "the offsets"),
    gains: readColumn(SHARED_GAIN, "the gains"),
  };
}

function splitStreams(payload: Uint8Array, lengths: number[], prefix: Uint8Array): Uint8Array[] {
  const copied = prefix.length > 0;
  const whole = copied
    ? allocate("uint8", payload.length + prefix.length * lengths.length)
    : payload;
  let from = 0;
  return lengths.map((length, index) => {
    const start = from + index * prefix.length;
    if (copied) {
      whole.set(prefix, start);
      whole.set(payload.subarray(from, from + length), start + prefix.length);
    }
    from += length;
    return whole.subarray(start, start + prefix.length + length);
  });
}

/** Verifies a frame and splits it. The streams and the mask may be views of `bytes`. */
export function decodeFrame(bytes: Uint8Array): ChunkFrame {
  const [body, payload] = openEnvelope(bytes);
  const reader = new FieldReader(body);
  const typeCode = reader.byte("the data type");
  const dataType = DATA_TYPE_CODES[typeCode - 1];
  if (!dataType) throw corruptFrame(`there is no data type ${typeCode}`);
  const isFloat = dataType === "float32" || dataType === "float64";
  const flags = reader.byte("the flags");
  if (flags > (isFloat ? SHARED_OFFSET | SHARED_GAIN : 0)) {
    throw corruptFrame(`its flags, ${flags}, are not valid for ${dataType}`);
  }
  const shape = Array.from({ length: reader.byte("the rank") }, () => reader.varint("the shape"));
  if (shape.length === 0) throw corruptFrame("its shape has no axes");
  const count = streamCountOf(shape);
  // Negated, because a product of huge extents and a zero is NaN.
  if (!(count <= reader.remaining)) throw corruptFrame(`its header cannot list ${count} streams`);

  const lengths = Array.from({ length: count }, () => reader.varint("the stream lengths"));
  const scales = isFloat ? readScales(reader, dataType, count, flags) : {};
  const prefix = reader.bytes(reader.byte("the prefix"), "the prefix");
  const mask = reader.bytes(reader.varint("the mask"), "the mask");
  const payloadChecksum = uint32At(reader.bytes(CHECKSUM_BYTES, "the payload checksum"), 0);
  if (reader.remaining > 0) throw corruptFrame(`its header has ${reader.remaining} spare bytes`);

  const expected = lengths.reduce((sum, length) => sum + length, 0);
  if (expected !== payload.length) {
    throw corruptFrame(`its streams have ${payload.length} bytes, not ${expected}`);
  }
  if (crc32c(payload) !== payloadChecksum) {
    throw corruptFrame("the checksum of its streams does not match");
  }
  lengths.forEach((length, index) => {
    checkStreamSize(prefix.length + length, index, shape);
    checkScale(scales, index, shape);
  });
  const streams = splitStreams(payload, lengths, prefix);
  return { dataType, shape, streams, ...scales, ...(mask.length > 0 && { mask }) };
}
