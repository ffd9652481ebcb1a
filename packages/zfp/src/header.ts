// A header is 32 bits of magic, 52 of type and shape, and 12 or 64 of mode, lowest bit first.
import { CodecError, type DataType, show } from "@scicodecs/core/internal";
import { rankOf, STREAM_TYPES, streamTypeOf, type ZfpDataType } from "./field.js";
import { type BitString, FieldReader, FieldWriter } from "./header-fields.js";
import { LONGEST_BLOCK, type ZfpParams } from "./mode.js";
import { modeOf, OPEN_PARAMS } from "./params.js";
import { powerOfTwo } from "./powers.js";

export type { BitString };

const MAGIC = [0x7a, 0x66, 0x70];
const CODEC_VERSION = 5;
const SHAPE_BITS = 48;

// The 12-bit mode codes: rates come first, then precisions, reversible, and tolerances.
const FIRST_PRECISION = 2048;
const REVERSIBLE = 2176;
const FIRST_TOLERANCE = 2177;
const LONG_MODE = 4095;
const MINEXP_BIAS = 16495;

/** What a header of magic and mode says. `bits` is its length, where the first block starts. */
export interface ModeHeader {
  params: ZfpParams;
  bits: number;
}

export interface FullHeader extends ModeHeader {
  dataType: ZfpDataType;
  shape: number[];
}

function startHeader(): FieldWriter {
  const writer = new FieldWriter();
  for (const byte of MAGIC) writer.write(byte, 8);
  return writer.write(CODEC_VERSION, 8);
}

function writeShape(writer: FieldWriter, shape: readonly number[]): void {
  const rank = rankOf(shape);
  const longest = powerOfTwo(SHAPE_BITS / rank);
  if (shape.some((extent) => extent < 1 || extent > longest)) {
    throw new CodecError(
      "unsupported_data",
      `a ${rank}-D zfp header holds axes of 1 to ${longest} values, ` +
        `not shape ${show(shape)}; reshape or split the array, or use header: false`,
    );
  }
  writer.write(rank - 1, 2);
  for (let axis = rank - 1; axis >= 0; axis--)
    writer.write((shape[axis] ?? 1) - 1, SHAPE_BITS / rank);
}

function writeMode(writer: FieldWriter, params: ZfpParams): FieldWriter {
  const mode = modeOf(params, 1);
  const { minbits, maxbits, maxprec, minexp } = params;
  const toleranceCode = FIRST_TOLERANCE + minexp - OPEN_PARAMS.minexp;
  if ("rate" in mode && maxbits <= FIRST_PRECISION) return writer.write(maxbits - 1, 12);
  if ("precision" in mode) return writer.write(FIRST_PRECISION + maxprec - 1, 12);
  if ("reversible" in mode) return writer.write(REVERSIBLE, 12);
  if ("tolerance" in mode && toleranceCode < LONG_MODE) return writer.write(toleranceCode, 12);
  // What these limits cut off changes no block.
  const in15Bits = (value: number): number => Math.min(Math.max(value, 0), LONGEST_BLOCK - 1);
  return writer
    .write(LONG_MODE, 12)
    .write(in15Bits(minbits - 1), 15)
    .write(in15Bits(maxbits - 1), 15)
    .write(maxprec - 1, 7)
    .write(in15Bits(minexp + MINEXP_BIAS), 15);
}

/** The full header, of 96 or 148 bits. It names the type that `dataType` is promoted to. */
export function formatHeader(
  dataType: DataType,
  shape: readonly number[],
  params: ZfpParams,
): BitString {
  const writer = startHeader().write(STREAM_TYPES.indexOf(streamTypeOf(dataType)), 2);
  writeShape(writer, shape);
  return writeMode(writer, params).finish();
}

/** Magic and mode alone, of 44 or 96 bits, as imagecodecs writes when it is told `header=False`. */
export function formatModeHeader(params: ZfpParams): BitString {
  return writeMode(startHeader(), params).finish();
}

/** Whether bytes start with "zfp". A stream without a header can do so by chance. */
export function hasMagic(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, at) => bytes[at] === byte);
}

export function hasMagicAndVersion(bytes: Uint8Array): boolean {
  return hasMagic(bytes) && bytes[MAGIC.length] === CODEC_VERSION;
}

function readMagic(reader: FieldReader): void {
  if (MAGIC.some((byte) => reader.read(8) !== byte)) {
    throw new CodecError(
      "corrupt_data",
      'the bytes do not start with "zfp"; a stream without a header needs shape, dataType and mode',
    );
  }
  const version = reader.read(8);
  if (version === CODEC_VERSION) return;
  throw new CodecError(
    "unsupported_version",
    `the stream has zfp codec version ${version}; only version ${CODEC_VERSION} can be read`,
  );
}

function readParams(reader: FieldReader): ZfpParams {
  const code = reader.read(12);
  if (code < FIRST_PRECISION) return { ...OPEN_PARAMS, minbits: code + 1, maxbits: code + 1 };
  if (code < REVERSIBLE) return { ...OPEN_PARAMS, maxprec: code - FIRST_PRECISION + 1 };
  if (code < LONG_MODE) {
    return { ...OPEN_PARAMS, minexp: OPEN_PARAMS.minexp + code - FIRST_TOLERANCE };
  }
  return {
    minbits: reader.read(15) + 1,
    maxbits: reader.read(15) + 1,
    maxprec: reader.read(7) + 1,
    minexp: reader.read(15) - MINEXP_BIAS,
  };
}

function readMode(reader: FieldReader): ModeHeader {
  const params = readParams(reader);
  if (params.minbits <= params.maxbits && params.maxprec <= 64)
    return { params, bits: reader.bits };
  throw new CodecError(
    "corrupt_data",
    `the zfp header holds an impossible mode: ${JSON.stringify(params)}`,
  );
}

export function parseHeader(bytes: Uint8Array): FullHeader {
  const reader = new FieldReader(bytes);
  readMagic(reader);
  const dataType = STREAM_TYPES[reader.read(2)];
  const rank = reader.read(2) + 1;
  const shape: number[] = [];
  while (shape.length < rank) shape.unshift(reader.read(SHAPE_BITS / rank) + 1);
  const { params, bits } = readMode(reader);
  return { dataType, shape, params, bits };
}

export function parseModeHeader(bytes: Uint8Array): ModeHeader {
  const reader = new FieldReader(bytes);
  readMagic(reader);
  return readMode(reader);
}
