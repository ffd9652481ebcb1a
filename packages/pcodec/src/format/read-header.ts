import { CodecError, type DataType } from "@scicodecs/core/internal";
import type { BitReader } from "./bit-reader.js";
import { MAGIC } from "./chunk.js";
import { damaged, tooNew } from "./faults.js";
import { TYPE_OF_BYTE } from "./number-types.js";

export interface StreamHeader {
  major: number;
  minor: number;
  /** The type of every chunk, if the stream declares one. */
  dataType?: DataType;
  /** The number of values as the writer guessed it, or 0. It is allowed to be wrong. */
  countHint: number;
}

/** A value that this reader has no meaning for, which a later minor version may have given one. */
export function unknownValue(what: string, { major, minor }: StreamHeader): CodecError {
  if (major === 4 && minor > 1) return tooNew(`${what} of format ${major}.${minor}`);
  return damaged(`${what} does not exist`);
}

/** Undefined for the byte that ends a stream. */
export function typeOfByte(byte: number, header: StreamHeader): DataType | undefined {
  if (byte >= TYPE_OF_BYTE.length) throw unknownValue(`number type ${byte}`, header);
  return TYPE_OF_BYTE[byte];
}

export function readHeader(reader: BitReader): StreamHeader {
  if (reader.read(32) !== MAGIC) {
    throw new CodecError(
      "corrupt_data",
      'the bytes do not start with "pco!", so they are not a standalone pcodec stream',
    );
  }
  const standalone = reader.read(8);
  if (standalone > 3) throw tooNew(`standalone version ${standalone}`);
  // The first two versions had one number for the container and the format.
  if (standalone < 2) return { major: standalone, minor: 0, countHint: 0 };
  const typeByte = standalone === 3 ? reader.read(8) : 0;
  const countHint = Number(reader.readBig(1 + reader.read(6)));
  reader.align("the count");
  const major = reader.read(8);
  if (major > 4) throw tooNew(`format ${major}`);
  const header: StreamHeader = { major, minor: major === 4 ? reader.read(8) : 0, countHint };
  header.dataType = typeOfByte(typeByte, header);
  return header;
}
