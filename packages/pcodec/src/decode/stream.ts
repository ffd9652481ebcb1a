import {
  bytesOf,
  bytesPerValue,
  CodecError,
  checkByteLimit,
  type DataType,
  type TypedArray,
} from "@scicodecs/core/internal";
import { BitReader } from "../format/bit-reader.js";
import { damaged } from "../format/faults.js";
import { readChunkHead } from "../format/read-chunk.js";
import { readHeader } from "../format/read-header.js";
import { Output } from "./output.js";
import { PageDecoder } from "./pages.js";

/** What the caller knows that the stream must hold. */
export interface Expected {
  dataType?: DataType;
  count?: number;
  /** Of that type and count. */
  out?: TypedArray;
}

export interface DecodedStream {
  dataType: DataType;
  values: Uint8Array;
  bytesRead: number;
}

function mismatch(found: string, expected: string): CodecError {
  return new CodecError(
    "corrupt_data",
    `the pcodec stream holds ${found} values, but ${expected} values were expected; ` +
      "check that the shape and type belong to these bytes",
  );
}

/** The type of array that carries a type's bits in every runtime. */
export function carrierOf(dataType: DataType): DataType {
  return dataType === "float16" ? "uint16" : dataType;
}

export function decodeStream(bytes: Uint8Array, expected: Expected): DecodedStream {
  const reader = new BitReader(bytes);
  const header = readHeader(reader);
  let head = readChunkHead(reader, header);
  // An empty stream need not have a type.
  const dataType = header.dataType ?? head?.dataType ?? expected.dataType ?? "float64";
  if (dataType !== (expected.dataType ?? dataType))
    throw mismatch(dataType, `${expected.dataType}`);

  const { count: wanted, out } = expected;
  const size = bytesPerValue(dataType);
  const hint = wanted ?? header.countHint;
  const output = new Output(carrierOf(dataType), hint, bytes.length, out && bytesOf(out));
  const pages = new PageDecoder(reader);
  let count = 0;
  for (; head; head = readChunkHead(reader, header)) {
    if (head.dataType !== dataType) throw damaged(`it mixes ${dataType} with ${head.dataType}`);
    count += head.count;
    if (count > (wanted ?? count)) throw mismatch(`at least ${count}`, `${wanted}`);
    if (!out) checkByteLimit((wanted ?? count) * size);
    pages.decode(head, output);
  }
  if (count < (wanted ?? count)) throw mismatch(`${count}`, `${wanted}`);
  return { dataType, values: output.finish(), bytesRead: reader.position / 8 };
}
