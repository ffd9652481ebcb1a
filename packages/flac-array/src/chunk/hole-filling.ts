import type { TypedArray } from "@scicodecs/core";
import { allocate } from "@scicodecs/core/internal";
import { streamLengthOf } from "@scicodecs/format/internal";
import type { StreamRun } from "../array/encode-streams.js";

/** A straight line leaves a predictor no step to pay for, and stays within the stream's range. */
function bridge(row: TypedArray, start: number, end: number): void {
  const before = row[start > 0 ? start - 1 : end];
  const after = row[end < row.length ? end : start - 1];
  if (typeof before === "bigint" || typeof after === "bigint" || before === after) {
    row.fill(before as never, start, end);
    return;
  }
  const [low, high] = [Math.min(before, after), Math.max(before, after)];
  for (let i = start; i < end; i++) {
    const weight = (i - start + 1) / (end - start + 1);
    row[i] = Math.min(Math.max(before * (1 - weight) + after * weight, low), high);
  }
}

function fillRow(row: TypedArray, holes: Uint8Array): void {
  for (let start = holes.indexOf(1); start >= 0; ) {
    const end = holes.indexOf(0, start);
    bridge(row, start, end < 0 ? row.length : end);
    start = end < 0 ? -1 : holes.indexOf(1, end);
  }
}

/** The same streams with cheap values in their holes, which do not count towards a quantum. */
export function withHolesFilled(run: StreamRun, holes: Uint8Array): StreamRun {
  const length = streamLengthOf(run.shape);
  const [filled, present, zeros] = [0, 1, 2].map(() => allocate(run.dataType, length));
  const holesOf = (at: number): Uint8Array => holes.subarray(at * length, (at + 1) * length);
  return {
    ...run,
    samples(at) {
      const rowHoles = holesOf(at);
      if (!rowHoles.includes(1)) return run.samples(at);
      if (!rowHoles.includes(0)) return zeros;
      filled.set(run.samples(at) as never);
      fillRow(filled, rowHoles);
      return filled;
    },
    measured(at) {
      const rowHoles = holesOf(at);
      if (!rowHoles.includes(1) || !rowHoles.includes(0)) return undefined;
      const values = run.samples(at);
      let count = 0;
      for (let i = 0; i < length; i++) if (!rowHoles[i]) present[count++] = values[i];
      return present.subarray(0, count);
    },
  };
}

/** Whether an integer fill value lies so far from the other values that a mask may be cheaper. */
export function isOutlier(values: TypedArray, fillValue: number | bigint): boolean {
  if (!values.includes(fillValue as never)) return false;
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let i = 0; i < values.length; i++) {
    if (values[i] === fillValue) continue;
    const value = Number(values[i]);
    if (value < low) low = value;
    if (value > high) high = value;
  }
  const fill = Number(fillValue);
  return low <= high && Math.max(low - fill, fill - high) > (high - low) / 4;
}
