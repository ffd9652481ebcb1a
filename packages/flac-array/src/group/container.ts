import type { Fields } from "@scicodecs/core/internal";
import type {
  ColumnName,
  Columns,
  GroupContents,
  GroupDatasets,
  GroupDataType,
} from "@scicodecs/format/internal";
import type { Awaitable } from "./steps.js";

export type ByteRange = readonly [start: number, end: number];

/** Gives a part of `compressed` for each range. The parts may be views of memory that is not ours. */
export type RangeReader = (ranges: readonly ByteRange[]) => Awaitable<Uint8Array[]>;

/** A group in some container, to read from. */
export interface GroupSource {
  /** At least those of the layout. */
  attributes(): Awaitable<Fields>;
  datasets(): Awaitable<GroupDatasets>;
  columns(names: readonly ColumnName[]): Awaitable<Columns>;
  /** A reader for one operation, during which it may keep what it has fetched. */
  rangeReader(signal?: AbortSignal): RangeReader;
}

/** What is known of an array before its first stream is written. */
export interface GroupPlan {
  columnTypes: Partial<Record<ColumnName, GroupDataType>>;
  tableRank: number;
  /** Unknown while more batches may follow. */
  whole?: { byteLength: number; tableShape: number[] };
}

/** A group in some container, to write to. The calls come in this order. */
export interface GroupSink {
  /** The parts of a flacarray that are there already: the version attribute, and children. */
  occupants(): Awaitable<string[]>;
  /** Refuses, with nothing changed, if the plan cannot be met. Otherwise removes the version. */
  begin(plan: GroupPlan): Awaitable<void>;
  /** Adds to `compressed`. */
  append(streams: readonly Uint8Array[]): Awaitable<void>;
  finish(contents: GroupContents): Awaitable<void>;
}

/** The length of equal chunks of at most `limit` that hold `length` values with little padding. */
export function evenChunkLength(length: number | undefined, limit: number): number {
  if (length === undefined) return limit;
  return length === 0 ? 1 : Math.ceil(length / Math.ceil(length / limit));
}
