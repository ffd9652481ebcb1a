import { streamLengthOf } from "@scicodecs/format/internal";
import type { Selection } from "../array/selection.js";
import { WINDOW_MARGIN } from "../stream/index.js";
import type { ByteRange, RangeReader } from "./container.js";
import { type Steps, wait } from "./steps.js";
import type { FetchedStream, StoredStreams } from "./stored-streams.js";

// The compressed bytes in memory at one time, unless a single stream has more.
const BATCH_BYTES = 8 * 2 ** 20;
// Holds a stream's metadata and its first frame header.
const HEAD_BYTES = 256;
// Of a stream's bytes: how far a steady signal's samples lie from where their index puts them.
const FIRST_SLACK = 1 / 512;
const SLACK_GROWTH = 8;

/** Fetches each item's ranges, a batch at a time and neighbours together, and visits them in order. */
function* fetchEach(
  items: readonly number[],
  rangesOf: (item: number) => ByteRange[],
  readRanges: RangeReader,
  visit: (item: number, parts: Uint8Array[]) => void,
): Steps<void> {
  for (let next = 0; next < items.length; ) {
    const merged: [start: number, end: number][] = [];
    const batch: { item: number; ranges: ByteRange[] }[] = [];
    const places: number[] = [];
    for (let size = 0; next < items.length && size < BATCH_BYTES; next++) {
      const ranges = rangesOf(items[next]);
      batch.push({ item: items[next], ranges });
      for (const [start, end] of ranges) {
        const last = merged.at(-1);
        if (last?.[1] === start) last[1] = end;
        else merged.push([start, end]);
        places.push(merged.length - 1);
        size += end - start;
      }
    }
    const fetched = yield* wait(readRanges(merged));
    let at = 0;
    const cut = ([start, end]: ByteRange): Uint8Array => {
      const place = places[at++];
      return fetched[place].subarray(start - merged[place][0], end - merged[place][0]);
    };
    for (const { item, ranges } of batch) visit(item, ranges.map(cut));
  }
}

export function fetchWholeStreams(
  { table: { starts, byteLengths } }: StoredStreams,
  streams: readonly number[],
  readRanges: RangeReader,
  visit: (row: number, bytes: Uint8Array) => void,
): Steps<void> {
  const rangesOf = (row: number): ByteRange[] => {
    const start = starts[streams[row]];
    return [[start, start + byteLengths[streams[row]]]];
  };
  return fetchEach([...streams.keys()], rangesOf, readRanges, (row, [bytes]) => visit(row, bytes));
}

/**
 * Streams have no seek table, so this fetches the bytes around a guess, and more of them for as long
 * as `decode` says that they do not hold the samples. A whole stream always does.
 */
export function* fetchSelection(
  { schema, table: { starts, byteLengths } }: StoredStreams,
  { streams, start, length }: Selection,
  readRanges: RangeReader,
  decode: (row: number, stream: FetchedStream) => boolean,
): Steps<void> {
  const streamLength = streamLengthOf(schema.shape);
  let rows = [...streams.keys()];
  for (let slack = FIRST_SLACK; rows.length > 0; slack *= SLACK_GROWTH) {
    const windowOf = (size: number): ByteRange | undefined => {
      const from = Math.max(0, Math.floor(size * (start / streamLength - slack)) - WINDOW_MARGIN);
      const until = Math.ceil(size * ((start + length) / streamLength + slack)) + WINDOW_MARGIN;
      const end = Math.min(size, until);
      return end - from < size / 2 ? [from, end] : undefined;
    };
    const rangesOf = (row: number): ByteRange[] => {
      const [first, size] = [starts[streams[row]], byteLengths[streams[row]]];
      const window = windowOf(size);
      if (!window) return [[first, first + size]];
      return [
        [first, first + HEAD_BYTES],
        [first + window[0], first + window[1]],
      ];
    };
    const missed: number[] = [];
    yield* fetchEach(rows, rangesOf, readRanges, (row, [head, bytes = head]) => {
      const streamBytes = byteLengths[streams[row]];
      const byteOffset = windowOf(streamBytes)?.[0] ?? 0;
      if (!decode(row, { head, bytes, byteOffset, streamBytes })) missed.push(row);
    });
    rows = missed;
  }
}
