// The flac-array HDF5 filter. A chunk is one chunk frame, as in Zarr.
import {
  bytesOf,
  CodecError,
  checkArray,
  type DataType,
  type Hdf5Chunk,
  type Hdf5Filter,
  isFloatType,
  swapByteOrder,
  valuesOf,
} from "@scicodecs/core/internal";
import { decodeChunk, encodeChunk } from "../chunk/coding.js";
import { checkStreamType, missingRule } from "../settings.js";
import { checkFormat, formatCdValues, parseCdValues } from "./cd-values.js";
import { FLAC_ARRAY_FILTER_ID } from "./entry.js";

function dataTypeOf({ dataType, first }: Hdf5Chunk): DataType {
  if (dataType && first) return checkStreamType(dataType);
  throw new CodecError(
    "unsupported_data",
    dataType
      ? "the flac-array filter must be a dataset's first, ahead of shuffle and the like"
      : "the flac-array filter takes integers and floats, and no other type; use gzip",
  );
}

/** The fill value as an element. One that no integer equals marks nothing. */
function elementOf(fillValue: number, dataType: DataType): number | bigint | null {
  if (isFloatType(dataType)) return dataType === "float32" ? Math.fround(fillValue) : fillValue;
  if (!Number.isInteger(fillValue)) return null;
  return dataType.endsWith("64") ? BigInt(fillValue) : fillValue;
}

function setLocal(cdValues: readonly number[], chunk: Hdf5Chunk): number[] {
  const settings = parseCdValues(cdValues);
  const { quanta, precision, fillValue } = settings;
  const dataType = dataTypeOf(chunk);
  if (!isFloatType(dataType)) return formatCdValues(settings);
  if (quanta === undefined && precision === undefined) throw missingRule(dataType);
  // h5wasm pads edge chunks with zeros, which only the mask keeps out of a standard deviation.
  if (!Number.isFinite(fillValue)) return formatCdValues({ ...settings, fillValue: 0 });
  if (precision === undefined || Object.is(fillValue, 0)) return formatCdValues(settings);
  throw new CodecError(
    "invalid_config",
    `fillValue ${fillValue} needs quanta in HDF5; with precision, mark missing values with NaN`,
  );
}

function encode(bytes: Uint8Array, cdValues: readonly number[], chunk: Hdf5Chunk): Uint8Array {
  const { fillValue, ...settings } = parseCdValues(cdValues);
  const dataType = dataTypeOf(chunk);
  const littleEndian = chunk.bigEndian ? bytes.slice() : bytes;
  if (chunk.bigEndian) swapByteOrder(littleEndian, chunk.elementSize);
  const array = checkArray({ data: valuesOf(littleEndian, dataType), shape: chunk.shape });
  return encodeChunk(array, settings, elementOf(fillValue, dataType));
}

function decode(
  frame: Uint8Array,
  cdValues: readonly number[],
  chunk: Hdf5Chunk,
  out?: Uint8Array,
): Uint8Array {
  checkFormat(cdValues);
  const dataType = dataTypeOf(chunk);
  const target = out && valuesOf(out, dataType);
  const bytes = bytesOf(decodeChunk(frame, { dataType, shape: chunk.shape }, target));
  if (chunk.bigEndian) swapByteOrder(bytes, chunk.elementSize);
  return bytes;
}

export const filter: Hdf5Filter = {
  id: FLAC_ARRAY_FILTER_ID,
  name: "flac-array",
  setLocal,
  encode,
  decode,
};
