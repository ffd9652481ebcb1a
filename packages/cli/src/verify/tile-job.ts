import { cellsOf, countValues, cutOut, type Region, showRegion } from "@scicodecs/containers";
import { about, messageOf } from "../errors.js";
import { type ArrayAddress, arrayAt } from "../input/open.js";
import {
  combine,
  compare,
  type Difference,
  NO_DIFFERENCE,
  showLoss,
  type Value,
} from "../work/compare.js";
import { discarded } from "../work/garbage.js";
import type { NumericArray } from "../work/tiles.js";

/** The error that is allowed: `absolute`, plus `relative` times the largest value. */
export interface Bound {
  absolute: number;
  relative: number;
}

export interface CheckRequest {
  source: ArrayAddress;
  tile: Region;
  chunks: number[];
  needsEveryChunk: boolean;
  original?: { address: ArrayAddress; name: string; missing: Value[]; bound: Bound };
}

export interface CheckResult {
  values: number;
  chunks: number;
  /** One line for each chunk that is damaged, or wrong. */
  faults: string[];
  /** How many chunks the store does not have, and need not. */
  absent: number;
  difference: Difference;
}

function nameOfChunk(array: NumericArray, part: Region & { coordinates: number[] }): string {
  const key = array.chunkKey?.(part.coordinates);
  return `chunk ${key ? `${key} ` : ""}${showRegion(part)}`;
}

export async function checkTile({
  source,
  tile,
  chunks,
  needsEveryChunk,
  original,
}: CheckRequest): Promise<CheckResult> {
  const array = await arrayAt(source);
  const reference = original && (await arrayAt(original.address));
  const expected = original && (await about(original.name, () => reference?.read(tile)));
  const result: CheckResult = {
    values: countValues(tile.shape),
    chunks: 0,
    faults: [],
    absent: 0,
    difference: NO_DIFFERENCE,
  };
  for (const part of cellsOf(tile, chunks)) {
    result.chunks++;
    const name = nameOfChunk(array, part);
    try {
      const stored = await (array.readChunk?.(part.coordinates) ?? array.read(part));
      discarded(stored?.data.byteLength ?? 0);
      if (!stored && needsEveryChunk) {
        result.faults.push(`${name} is missing`);
        continue;
      }
      if (!stored) result.absent++;
      if (!expected || !reference) continue;
      const { data } = stored ?? (await array.read(part));
      const wanted = cutOut(expected, tile.start, part, reference.dataType);
      const difference = compare(wanted.data, data, original.missing, part);
      const { largestError, largestValue, lost } = difference;
      const { absolute, relative } = original.bound;
      const excess = largestError > absolute + relative * largestValue;
      const fault = lost
        ? showLoss(lost)
        : excess && `an error of ${largestError}, where ${absolute} is allowed`;
      const verdict = stored ? `differs from the original: ${fault}` : "is missing";
      if (fault) result.faults.push(`${name} ${verdict}`);
      result.difference = combine(result.difference, difference);
    } catch (error) {
      // The reason names the chunk too.
      const reason = messageOf(error).replace(/^(chunk|dataset) .*?: /, "");
      result.faults.push(`${name} is damaged: ${reason}`);
    }
  }
  return result;
}
