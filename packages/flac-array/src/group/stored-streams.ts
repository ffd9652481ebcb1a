// Streams that a group stores in another form than a FlacArray's: those of format 0 with 64-bit
// types, and the unsigned types that Python's flacarray lacks.
import type { TypedArray } from "@scicodecs/core";
import { allocate, CodecError, coordinatesOf, show } from "@scicodecs/core/internal";
import {
  type GroupSchema,
  type GroupTable,
  type StreamSet,
  streamLengthOf,
} from "@scicodecs/format/internal";
import { decodeRow, quantisationAt } from "../array/decode-streams.js";
import { inStream } from "../array/stream-context.js";
import { DEFAULT_LEVEL } from "../settings.js";
import { decodeStreamWindow, encodeStream, type StreamWindow } from "../stream/index.js";

export interface StoredStreams {
  schema: GroupSchema;
  table: GroupTable;
}

/** Some bytes of a stream, with its first ones. */
export interface FetchedStream extends StreamWindow {
  head: Uint8Array;
}

function narrow(out: Uint32Array, wide: BigInt64Array): void {
  const words = new Uint32Array(wide.buffer);
  for (let i = 0; i < out.length; i++) {
    if (words[2 * i + 1] !== 0) throw new CodecError("corrupt_data", `${wide[i]} is no uint32`);
    out[i] = words[2 * i];
  }
}

function widen(values: Uint32Array): BigInt64Array {
  const wide = allocate("int64", values.length);
  const words = new Uint32Array(wide.buffer);
  for (let i = 0; i < values.length; i++) words[2 * i] = values[i];
  return wide;
}

/**
 * Fills `out`, which has the group's data type, with a stream's samples from `start` on.
 * False if that takes more of the stream than was fetched.
 */
export function decodeStored(
  { schema, table }: StoredStreams,
  index: number,
  stream: FetchedStream,
  out: TypedArray,
  start: number,
): boolean {
  const { shape, channels, dataType } = schema;
  const quantisation = quantisationAt(table, index);
  const options = { streamLength: streamLengthOf(shape), start, quantisation, channels };
  return inStream(index, shape, () => {
    const wide = dataType === "uint32" ? allocate("int64", out.length) : undefined;
    if (!decodeStreamWindow(stream.head, stream, wide ?? out, options)) return false;
    if (wide) narrow(out as Uint32Array, wide);
    const offset = table.integerOffsets?.[index];
    if (offset) for (let i = 0; i < out.length; i++) (out as BigInt64Array)[i] += offset;
    return true;
  });
}

/** A stored stream as a FlacArray holds it, in memory of its own. The values do not change. */
export function loadStored(stored: StoredStreams, index: number, bytes: Uint8Array): Uint8Array {
  const { dataType, channels, shape } = stored.schema;
  const length = streamLengthOf(shape);
  if (length === 0) return new Uint8Array();
  if (channels === (dataType.endsWith("64") ? 2 : 1)) return bytes.slice();
  // Floats keep their offset and gain, so only their integers are coded again.
  const integers = allocate(dataType === "uint32" ? "uint32" : "int64", length);
  const table = { ...stored.table, offsets: undefined, gains: undefined };
  const whole = { head: bytes, bytes, byteOffset: 0, streamBytes: bytes.length };
  decodeStored({ ...stored, table }, index, whole, integers, 0);
  return encodeStream(integers, { level: DEFAULT_LEVEL });
}

function refuseAboveInt64(values: BigUint64Array, index: number, shape: number[]): void {
  const words = new Int32Array(values.buffer);
  for (let i = 0; i < values.length; i++) {
    if (words[2 * i + 1] >= 0) continue;
    throw new CodecError(
      "unsupported_data",
      `the value at ${show(coordinatesOf(index * values.length + i, shape))} is ${values[i]}, ` +
        "which Python's flacarray would read as negative; use the flac-array Zarr codec or HDF5 filter",
    );
  }
}

/** The streams of an array in the form from which Python reads the same numbers. */
export function storableStreams(set: StreamSet): Uint8Array[] {
  const { dataType, shape, streams } = set;
  const length = streamLengthOf(shape);
  if ((dataType !== "uint32" && dataType !== "uint64") || length === 0) return streams;
  const values = allocate(dataType, length);
  return streams.map((stream, index) => {
    decodeRow(set, index, values);
    if (values instanceof Uint32Array) return encodeStream(widen(values), { level: DEFAULT_LEVEL });
    refuseAboveInt64(values, index, shape);
    return stream;
  });
}
