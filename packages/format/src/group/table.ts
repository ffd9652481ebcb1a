import { allocate, type TypedArray } from "@scicodecs/core/internal";
import { checkScale, checkStreamSize, corruptStream, type StreamTable } from "../streams.js";
import type { ColumnName } from "./names.js";
import type { GroupSchema } from "./schema.js";

/** The values of the table's datasets, in C order. */
export type Columns = Partial<Record<ColumnName, TypedArray>>;

export interface GroupTable extends StreamTable {
  /** What int64 of format 0 adds to each stream's samples. */
  integerOffsets?: BigInt64Array;
}

function asNumbers(column: BigInt64Array): Float64Array {
  return allocate("float64", column.length).map((_, index) => Number(column[index]));
}

/** `columns` must have the types and the shape that `parseGroup` has checked. */
export function groupTableOf(columns: Columns): GroupTable {
  const { stream_starts, stream_bytes, stream_offsets, stream_gains } = columns;
  const extents = {
    starts: asNumbers(stream_starts as BigInt64Array),
    byteLengths: asNumbers(stream_bytes as BigInt64Array),
  };
  if (!stream_gains) return { ...extents, integerOffsets: stream_offsets as BigInt64Array };
  return { ...extents, offsets: stream_offsets, gains: stream_gains } as GroupTable;
}

/** Entries are checked as they are used, so that one bad stream does not hide the others. */
export function checkTableEntry(schema: GroupSchema, table: GroupTable, index: number): void {
  const { shape, compressedBytes } = schema;
  const start = table.starts[index];
  const end = start + table.byteLengths[index];
  if (start < 0 || end < start || end > compressedBytes) {
    const fault = `bytes ${start} to ${end} are not within the ${compressedBytes} of compressed`;
    throw corruptStream(index, shape, fault);
  }
  checkStreamSize(end - start, index, shape);
  checkScale(table, index, shape);
}
