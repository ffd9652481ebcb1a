import { CodecError, type NdArray, type StridedArray } from "@scicodecs/core";
import {
  bytesOf,
  bytesPerValue,
  checkArray,
  concatBytes,
  contiguousStride,
  contiguousValues,
  countValues,
  swapByteOrder,
  valuesOf,
} from "@scicodecs/core/internal";
import { formatNpyHeader, parseNpyHeader } from "./header.js";

/** A whole `.npy` file as a new array in C order. */
export function parseNpy(file: Uint8Array): StridedArray {
  const { dataType, shape, fortranOrder, bigEndian, dataOffset } = parseNpyHeader(file);
  const width = bytesPerValue(dataType);
  const end = dataOffset + countValues(shape) * width;
  if (end > file.length) {
    throw new CodecError(
      "corrupt_data",
      `the .npy file has ${file.length} bytes, but its header promises ${end}`,
    );
  }
  const bytes = bytesOf(file).slice(dataOffset, end);
  if (bigEndian) swapByteOrder(bytes, width);
  const stride = contiguousStride(shape);
  const stored = fortranOrder ? contiguousStride(shape.toReversed()).reverse() : stride;
  const data = contiguousValues({ data: valuesOf(bytes, dataType), shape, stride: stored });
  return { data, shape, stride };
}

export function formatNpy(array: NdArray): Uint8Array {
  const checked = checkArray(array);
  const header = formatNpyHeader(checked.dataType, checked.shape);
  return concatBytes([header, bytesOf(contiguousValues(checked))]);
}
