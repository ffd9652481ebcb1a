import {
  bytesOf,
  bytesPerValue,
  checkArray,
  checkBytes,
  checkChoice,
  checkCounts,
  checkOptions,
  contiguousStride,
  contiguousValues,
  countValues,
  DATA_TYPES,
  type DataType,
  type Fields,
  type NdArray,
  type StridedArray,
  valuesOf,
} from "@scicodecs/core/internal";
import {
  AEC_KEYS,
  type AecOptions,
  aecParams,
  SZIP_KEYS,
  type SzipOptions,
  szipParams,
} from "./options.js";
import { decodeBytes, decodeToEnd } from "./stream/decode.js";
import { encodeStream } from "./stream/encode.js";
import { decodeSzip, encodeSzip } from "./stream/szip.js";

/** What AEC and SZIP data do not say about their values. */
export interface AecLayout<D extends DataType = DataType> {
  /** The type of the values that were compressed. */
  dataType: D;
  /** Without it the result has one axis, and for AEC it includes the padding of the last blocks. */
  shape?: number[];
}

const LAYOUT_KEYS = ["dataType", "shape"];

function decodeArray<D extends DataType>(
  fields: Fields,
  decode: (dataType: DataType, byteLength?: number) => Uint8Array,
): StridedArray<D> {
  const dataType = checkChoice(fields.dataType, "dataType", DATA_TYPES) as D;
  const given = fields.shape === undefined ? undefined : checkCounts(fields.shape, "shape");
  const byteLength = given && countValues(given) * bytesPerValue(dataType);
  const data = valuesOf(decode(dataType, byteLength), dataType);
  const shape = given ?? [(data as Uint8Array).length];
  return { data, shape, stride: contiguousStride(shape) };
}

export function compressAec(array: NdArray, options?: AecOptions): Uint8Array {
  const checked = checkArray(array);
  const params = aecParams(checkOptions(options, "the AEC options", AEC_KEYS), checked.dataType);
  return encodeStream(bytesOf(contiguousValues(checked)), params);
}

export function decompressAec<D extends DataType>(
  bytes: Uint8Array,
  options: AecOptions & AecLayout<D>,
): StridedArray<D> {
  const stream = checkBytes(bytes);
  const fields = checkOptions(options, "the AEC options", [...LAYOUT_KEYS, ...AEC_KEYS]);
  return decodeArray(fields, (dataType, byteLength) => {
    const params = aecParams(fields, dataType);
    if (byteLength === undefined) return decodeToEnd(stream, params);
    return decodeBytes(stream, params, byteLength);
  });
}

export function compressSzip(array: NdArray, options?: SzipOptions): Uint8Array {
  const checked = checkArray(array);
  const params = szipParams(checkOptions(options, "the SZIP options", SZIP_KEYS), checked.dataType);
  return encodeSzip(bytesOf(contiguousValues(checked)), params);
}

export function decompressSzip<D extends DataType>(
  bytes: Uint8Array,
  options: SzipOptions & AecLayout<D>,
): StridedArray<D> {
  const stream = checkBytes(bytes);
  const fields = checkOptions(options, "the SZIP options", [...LAYOUT_KEYS, ...SZIP_KEYS]);
  return decodeArray(fields, (dataType, byteLength) =>
    decodeSzip(stream, szipParams(fields, dataType), byteLength),
  );
}
