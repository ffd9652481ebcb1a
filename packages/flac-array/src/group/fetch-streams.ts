import type { StreamTable } from "@scicodecs/format";
import type { RangeReader } from "./container.js";
import { type Steps, wait } from "./steps.js";

// The compressed bytes in memory at one time, unless a single stream has more.
const BATCH_BYTES = 8 * 2 ** 20;

/** Fetches whole streams a batch at a time, neighbours in one range, and visits them in order. */
export function* fetchStreams(
  table: StreamTable,
  streams: readonly number[],
  readRanges: RangeReader,
  visit: (row: number, bytes: Uint8Array) => void,
): Steps<void> {
  for (let next = 0; next < streams.length; ) {
    const first = next;
    const ranges: [start: number, end: number][] = [];
    const rangeOfRow: number[] = [];
    for (let size = 0; next < streams.length && size < BATCH_BYTES; next++) {
      const index = streams[next];
      const [start, length] = [table.starts[index], table.byteLengths[index]];
      const last = ranges.at(-1);
      if (last?.[1] === start) last[1] += length;
      else ranges.push([start, start + length]);
      rangeOfRow.push(ranges.length - 1);
      size += length;
    }
    const parts = yield* wait(readRanges(ranges));
    rangeOfRow.forEach((range, at) => {
      const index = streams[first + at];
      const from = table.starts[index] - ranges[range][0];
      visit(first + at, parts[range].subarray(from, from + table.byteLengths[index]));
    });
  }
}
