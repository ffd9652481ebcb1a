import {
  cellWithin,
  countValues,
  gridOf,
  missingValues,
  type Region,
  unravel,
  wholeRegion,
} from "@scicodecs/containers";
import type { StridedArray } from "scicodecs";
import type { NumericArray } from "../work/tiles.js";

const SAMPLED_CHUNKS = 5;

export interface Part {
  region: Region;
  values: StridedArray;
}

/** A few chunks from all over an array, or all of them if there are no more. */
export async function sampleOf(array: NumericArray, chunks: number[]): Promise<Part[]> {
  const grid = gridOf(array.shape, chunks);
  const count = countValues(grid);
  const taken = Math.min(count, SAMPLED_CHUNKS);
  const parts: Part[] = [];
  for (let i = 0; i < taken; i++) {
    // An uneven step within each stretch, since an even one could keep to one column of the grid.
    const index =
      Math.floor((i * count) / taken) +
      Math.floor(((0.5 + 0.618 * i) % 1) * Math.floor(count / taken));
    const region = cellWithin(wholeRegion(array.shape), chunks, unravel(index, grid));
    parts.push({ region, values: await array.read(region) });
  }
  return parts;
}

/** Of the values that are not missing. */
export function statisticsOf(
  array: NumericArray,
  parts: Part[],
): { deviation: number; mean: number; missing: number } {
  const markers = missingValues(array);
  let [count, missing, mean, squares] = [0, 0, 0, 0];
  for (const { values } of parts) {
    for (const stored of values.data) {
      const value = Number(stored);
      if (!Number.isFinite(value) || markers.includes(stored)) {
        missing++;
        continue;
      }
      const step = value - mean;
      mean += step / ++count;
      squares += step * (value - mean);
    }
  }
  return { deviation: Math.sqrt(squares / (count || 1)), mean, missing };
}
