// HDF5 filter 32013, compatible with H5Z-ZFP and hdf5plugin. A chunk is a stream with no header.
import {
  bytesOf,
  type CheckedArray,
  CodecError,
  checkArray,
  coordinatesOf,
  countValues,
  type Hdf5Chunk,
  type Hdf5Filter,
  isUnsignedType,
  show,
  swapByteOrder,
  valuesOf,
} from "@scicodecs/core/internal";
import { formatHeader } from "../header.js";
import { toleranceOf, type ZfpMode, type ZfpParams } from "../mode.js";
import { checkRate, fixedBlockBits, modeOf, paramsOf } from "../params.js";
import { paddedBytes } from "../stream/bits.js";
import { decodeStream } from "../stream/decode.js";
import { encodeStream } from "../stream/encode.js";
import { formatStored, isStored, parseRequest, parseStored } from "./cd-values.js";
import { fieldShapeOf, fieldTypeOf, layoutOf } from "./chunk-layout.js";
import { ZFP_FILTER_ID } from "./entry.js";

/** Also takes another dataset's stored values, so that its settings can be copied. */
function requestedMode(cdValues: readonly number[]): ZfpMode {
  if (!isStored(cdValues)) return parseRequest(cdValues);
  const { params, shape } = parseStored(cdValues);
  return modeOf(params, shape.length);
}

function setLocal(cdValues: readonly number[], chunk: Hdf5Chunk): number[] {
  const mode = requestedMode(cdValues);
  const dataType = fieldTypeOf(chunk);
  const shape = fieldShapeOf(chunk);
  checkRate(mode, dataType, shape.length);
  return formatStored(formatHeader(dataType, shape, paramsOf(mode, dataType, shape.length)));
}

/** An unsigned value is coded as signed, so the least error across zero makes it enormous. */
function refuseWrapping(array: CheckedArray, stream: Uint8Array, params: ZfpParams): void {
  const { data, dataType, shape } = array;
  const back = decodeStream(stream, { dataType, shape, params }).data;
  const position = data.findIndex((value, i) => value < 0 !== back[i] < 0);
  if (position < 0) return;
  const unsigned = (value: number | bigint): bigint =>
    BigInt.asUintN(8 * data.BYTES_PER_ELEMENT, BigInt(value));
  throw new CodecError(
    "unsupported_data",
    `the value ${unsigned(data[position])} at index ${show(coordinatesOf(position, shape))} ` +
      `would come back as ${unsigned(back[position])}, because the zfp filter codes unsigned ` +
      "integers as signed; use a signed type or reversible mode",
  );
}

function encode(bytes: Uint8Array, cdValues: readonly number[], chunk: Hdf5Chunk): Uint8Array {
  const { dataType, shape, params, swapped } = layoutOf(cdValues, chunk);
  const littleEndian = swapped ? bytes.slice() : bytes;
  if (swapped) swapByteOrder(littleEndian, chunk.elementSize);
  const array = checkArray({ data: valuesOf(littleEndian, dataType), shape });
  const mode = modeOf(params, shape.length);
  const stream = encodeStream(array, params, { wordBits: 8, tolerance: toleranceOf(mode) });
  if (chunk.dataType && isUnsignedType(chunk.dataType) && !("reversible" in mode)) {
    refuseWrapping(array, stream, params);
  }
  return stream;
}

function decode(
  bytes: Uint8Array,
  cdValues: readonly number[],
  chunk: Hdf5Chunk,
  out?: Uint8Array,
): Uint8Array {
  const { dataType, shape, params, swapped } = layoutOf(cdValues, chunk);
  const fits = out?.length === chunk.elementSize * countValues(shape);
  const options = { dataType, shape, params, out: fits ? valuesOf(out, dataType) : undefined };
  const { data, bitsRead } = decodeStream(bytes, options);
  // With no checksum, a stream that ends too early is the one sign of most damage.
  if (!fixedBlockBits(params, dataType) && paddedBytes(bitsRead, 64) < bytes.length) {
    throw new CodecError(
      "corrupt_data",
      `the zfp stream ends after ${paddedBytes(bitsRead, 8)} of the chunk's ${bytes.length} ` +
        "bytes, so the chunk is damaged",
    );
  }
  if (swapped) swapByteOrder(bytesOf(data), chunk.elementSize);
  return bytesOf(data);
}

export const filter: Hdf5Filter = {
  id: ZFP_FILTER_ID,
  name: "zfp",
  setLocal,
  encode,
  decode,
};
