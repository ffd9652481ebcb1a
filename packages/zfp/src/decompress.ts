import {
  CodecError,
  checkBoolean,
  checkBytes,
  checkChoice,
  checkCounts,
  checkInteger,
  checkOptions,
  contiguousStride,
  countValues,
  DATA_TYPES,
  type DataType,
  dataTypeOf,
  type Fields,
  type StridedArray,
  show,
  type TypedArray,
} from "@scicodecs/core/internal";
import { rankOf, streamTypeOf, type ZfpDataType } from "./field.js";
import { type FullHeader, hasMagicAndVersion, parseHeader } from "./header.js";
import {
  checkMode,
  findMode,
  MODE_KEYS,
  type ZfpMode,
  type ZfpModeOptions,
  type ZfpParams,
} from "./mode.js";
import { modeOf, paramsOf } from "./params.js";
import { paddedLength, type WordBits } from "./stream/bits.js";
import { decodeStream } from "./stream/decode.js";

/** What a stream's header says. */
export interface ZfpHeader {
  /** The type in the stream, which a narrower one may have been promoted to. */
  dataType: ZfpDataType;
  /** In C order: the last axis is zfp's x. */
  shape: number[];
  /** A tolerance is given as the power of two that zfp rounded it down to. */
  mode: ZfpMode;
  /** The header's own length: 96 or 148. */
  headerBits: number;
}

/** Options of `zfp.decompress`. A stream without a header needs `shape`, `dataType` and its mode. */
export interface ZfpDecompressOptions<D extends DataType = DataType> extends ZfpModeOptions {
  /** The array to decode into, of exactly the right length. It also implies `dataType`. */
  out?: TypedArray<D>;
  /** The type that was compressed. A header only names the one that it was promoted to. */
  dataType?: D;
  /** With a header, another shape for the same number of values. */
  shape?: number[];
  /** The mode as one object, in place of its own key. */
  mode?: ZfpMode;
  /** Whether the stream has a header. Given shape and mode, the default is to look for one. */
  header?: boolean;
  /** The word that the stream was padded to, for `bytesRead`. By default it is detected. */
  wordBits?: 8 | 64;
  /** Without a header, the bit at which the first block starts. The default is 0. */
  bitOffset?: number;
}

/** A decoded array, in C order. */
export interface ZfpDecompressed<D extends DataType = DataType> extends StridedArray<D> {
  /** The stream's length with its padding, which is where the next one starts. */
  bytesRead: number;
  /** The bit at which the last block ends, counted from the start of the bytes. */
  bitsRead: number;
}

export const DECOMPRESS_KEYS = [
  "out",
  "dataType",
  "shape",
  "mode",
  "tolerance",
  "rate",
  "precision",
  "expert",
  "reversible",
  "header",
  "wordBits",
  "bitOffset",
] as const;

export interface DecompressPlan {
  dataType: DataType;
  /** The shape that the stream was coded in. */
  shape: number[];
  params: ZfpParams;
  bitOffset: number;
  /** The shape that the caller gets. */
  resultShape: number[];
  out: unknown;
  wordBits: WordBits | undefined;
}

function givenMode(fields: Fields): ZfpMode | undefined {
  const flat = findMode(fields);
  if (fields.mode === undefined) return flat;
  if (!flat) return checkMode(checkOptions(fields.mode, "mode", MODE_KEYS));
  throw new CodecError("invalid_config", `give either mode or ${Object.keys(flat)[0]}, not both`);
}

function givenType({ dataType, out }: Fields): DataType | undefined {
  if (dataType !== undefined) return checkChoice(dataType, "dataType", DATA_TYPES);
  return ArrayBuffer.isView(out) ? dataTypeOf(out, "out") : undefined;
}

function checkAgreement(header: FullHeader, dataType: DataType, shape: number[], by: string): void {
  if (streamTypeOf(dataType) !== header.dataType) {
    throw new CodecError(
      "invalid_config",
      `${by} asks for ${dataType}, but the stream holds ${header.dataType}`,
    );
  }
  if (countValues(shape) === countValues(header.shape)) return;
  throw new CodecError(
    "invalid_config",
    `shape is ${show(shape)}, but the stream holds an array of shape ${show(header.shape)}`,
  );
}

/** What the `DECOMPRESS_KEYS` among some options mean for a stream. */
export function planDecompress(bytes: Uint8Array, fields: Fields): DecompressPlan {
  const { out } = fields;
  const mode = givenMode(fields);
  const type = givenType(fields);
  const shape = fields.shape === undefined ? undefined : checkCounts(fields.shape, "shape");
  const wordBits =
    fields.wordBits === undefined ? undefined : checkChoice(fields.wordBits, "wordBits", [8, 64]);

  // A header that was taken for blocks would decode to wrong values.
  const isBare = shape && mode && (fields.bitOffset !== undefined || !hasMagicAndVersion(bytes));
  if (checkBoolean(fields.header ?? !isBare, "header")) {
    if (fields.bitOffset !== undefined) {
      throw new CodecError("invalid_config", "bitOffset needs header: false, with shape and mode");
    }
    const header = parseHeader(bytes);
    const dataType = type ?? header.dataType;
    const resultShape = shape ?? header.shape;
    checkAgreement(header, dataType, resultShape, fields.dataType ? "dataType" : "out");
    const { params, bits: bitOffset } = header;
    return { dataType, shape: header.shape, params, bitOffset, resultShape, out, wordBits };
  }
  if (!shape || !type) {
    throw new CodecError(
      "invalid_config",
      `a stream without a header needs ${shape ? "dataType" : "shape"}, as well as its mode`,
    );
  }
  const params = paramsOf(mode ?? { reversible: true }, type, rankOf(shape));
  const bitOffset = checkInteger(fields.bitOffset ?? 0, "bitOffset", 0);
  return { dataType: type, shape, params, bitOffset, resultShape: shape, out, wordBits };
}

export function decompress<D extends DataType = DataType>(
  stream: Uint8Array | ArrayBuffer,
  options?: ZfpDecompressOptions<D>,
): ZfpDecompressed<D> {
  const bytes = checkBytes(stream);
  const plan = planDecompress(bytes, checkOptions(options, "the zfp options", DECOMPRESS_KEYS));
  return resultOf(bytes, plan, decodeStream(bytes, plan));
}

export function resultOf<D extends DataType>(
  bytes: Uint8Array,
  plan: DecompressPlan,
  { data, bitsRead }: { data: TypedArray; bitsRead: number },
): ZfpDecompressed<D> {
  return {
    data: data as TypedArray<D>,
    shape: plan.resultShape,
    stride: contiguousStride(plan.resultShape),
    bytesRead: paddedLength(bytes, bitsRead, plan.wordBits),
    bitsRead,
  };
}

export function readHeader(stream: Uint8Array | ArrayBuffer): ZfpHeader {
  const { dataType, shape, params, bits } = parseHeader(checkBytes(stream));
  return { dataType, shape, mode: modeOf(params, shape.length), headerBits: bits };
}
