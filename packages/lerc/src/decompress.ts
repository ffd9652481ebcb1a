import {
  arrayConstructor,
  checkBytes,
  checkOptions,
  contiguousStride,
  invalidField,
  isFloatType,
  type StridedArray,
} from "@scicodecs/core/internal";
import { decodeBlob, type Extents, type LercDataType } from "./blob.js";
import { fillHoles, maskOf, unmarkedHole } from "./holes.js";
import { unwrap } from "./unwrap.js";

/** Options of `lerc.decompress`. */
export interface LercOptions {
  /** What masked values become. For floats the default is NaN. Masked integers need one. */
  fillValue?: number;
}

/** Bands, rows, columns and the values of a pixel, without the first and last axis if 1 long. */
export interface LercRaster extends StridedArray<LercDataType> {
  /** The largest error that its writer allowed. For integers, 0.5 means none. */
  maxError: number;
  /** A byte for each value: 1 where it is valid, 0 where it is masked. Absent if none is masked. */
  mask?: Uint8Array;
}

export function shapeOf([bands, rows, columns, depth]: Extents): number[] {
  return [...(bands > 1 ? [bands] : []), rows, columns, ...(depth > 1 ? [depth] : [])];
}

function checkFillValue(value: unknown, dataType: LercDataType): number | undefined {
  if (value === undefined) return isFloatType(dataType) ? Number.NaN : undefined;
  if (typeof value === "number") {
    const cell = new (arrayConstructor(dataType))(1).fill(value);
    if (isFloatType(dataType) || cell[0] === value) return value;
  }
  throw invalidField("fillValue", `a value of ${dataType}`, value);
}

export function decodeRaster(blob: Uint8Array, fillValue: unknown): LercRaster {
  const raster = decodeBlob(blob, () => {});
  const { data, dataType, extents, maxError } = raster;
  const fill = checkFillValue(fillValue, dataType);
  const shape = shapeOf(extents);
  const result = { data, shape, stride: contiguousStride(shape), maxError };
  const mask = maskOf(raster);
  if (!mask) return result;
  if (fill === undefined) {
    throw unmarkedHole(mask, shape, "give a fillValue, and tell the holes by the result's mask");
  }
  fillHoles(raster, mask, fill);
  return { ...result, mask };
}

export async function decompress(bytes: Uint8Array, options?: LercOptions): Promise<LercRaster> {
  const { fillValue } = checkOptions(options, "the LERC options", ["fillValue"]);
  return decodeRaster(await unwrap(checkBytes(bytes)), fillValue);
}
