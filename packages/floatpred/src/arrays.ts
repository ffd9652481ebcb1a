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
  type NdArray,
  type StridedArray,
  valuesOf,
} from "@scicodecs/core/internal";
import { type FloatpredOptions, KEYS, layoutOf } from "./layout.js";
import { checkLength, codeRows } from "./rows.js";

export function encode(array: NdArray, options?: FloatpredOptions): Uint8Array {
  const checked = checkArray(array);
  const fields = checkOptions(options, "the floatpred options", KEYS);
  const layout = layoutOf(fields, checked.shape, bytesPerValue(checked.dataType));
  return codeRows("encodeRows", bytesOf(contiguousValues(checked)), layout);
}

export function decode<D extends DataType>(
  bytes: Uint8Array,
  options: FloatpredOptions & { dataType: D; shape: number[] },
): StridedArray<D> {
  const fields = checkOptions(options, "the floatpred options", ["dataType", "shape", ...KEYS]);
  const dataType = checkChoice(fields.dataType, "dataType", DATA_TYPES) as D;
  const shape = checkCounts(fields.shape, "shape");
  const layout = layoutOf(fields, shape, bytesPerValue(dataType));
  const coded = checkLength(checkBytes(bytes), countValues(shape) * layout.width);
  const data = valuesOf(codeRows("decodeRows", coded, layout), dataType);
  return { data, shape, stride: contiguousStride(shape) };
}
