import {
  type CheckedArray,
  contiguousStride,
  copyValues,
  isFloatType,
} from "@scicodecs/core/internal";
import { countBlocks } from "../field.js";
import { forEachRow } from "./rows.js";

// Sums are scaled down by the size of the largest block, so that they cannot overflow.
const SUM_SCALE = 1 / 256;

/**
 * A copy in which each hole holds the mean of the other values in its zfp block. That adds nothing
 * to the block's range, and a block with only holes becomes zeros, which cost one bit.
 */
export function fillHoles(array: CheckedArray, holes: Uint8Array): CheckedArray {
  const { shape, dataType } = array;
  const data = copyValues(array);
  const width = shape.at(-1) ?? 1;
  const blockStride = contiguousStride(shape.map((extent) => Math.ceil(extent / 4)));
  const firstBlock = (leading: readonly number[]): number =>
    leading.reduce((sum, index, axis) => sum + Math.floor(index / 4) * blockStride[axis], 0);

  const sums = new Float64Array(countBlocks(shape));
  const counts = new Uint16Array(sums.length);
  forEachRow(shape, (start, leading) => {
    const first = firstBlock(leading);
    for (let x = 0; x < width; x++) {
      if (holes[start + x]) continue;
      sums[first + (x >>> 2)] += Number(data[start + x]) * SUM_SCALE;
      counts[first + (x >>> 2)]++;
    }
  });

  const isFloat = isFloatType(dataType);
  const isBig = typeof data[0] === "bigint";
  forEachRow(shape, (start, leading) => {
    const first = firstBlock(leading);
    for (let x = 0; x < width; x++) {
      if (!holes[start + x]) continue;
      const block = first + (x >>> 2);
      const mean = counts[block] > 0 ? sums[block] / counts[block] / SUM_SCALE : 0;
      data[start + x] = isFloat ? mean : isBig ? BigInt(Math.round(mean)) : Math.round(mean);
    }
  });
  return { data, dataType, shape, stride: contiguousStride(shape) };
}
