import { isFloatType, type TypedArray } from "@scicodecs/core/internal";
import { type StreamDataType, type StreamTable, streamLengthOf } from "../streams.js";
import {
  CHANNELS_ATTRIBUTE,
  type ColumnName,
  DATA_TYPE_ATTRIBUTE,
  RANK_ATTRIBUTE,
  SOFTWARE_ATTRIBUTE,
  STREAM_SIZE_ATTRIBUTE,
  VERSION_ATTRIBUTE,
} from "./names.js";
import { type GroupDataType, STORED_TYPES } from "./schema.js";

/** Strings are stored as strings, and numbers as int64. */
export type Attributes = Record<string, string | number>;

export interface Column {
  name: ColumnName;
  data: TypedArray;
  shape: number[];
  attributes: Attributes;
}

/** All of a format "1" group but `compressed`. */
export interface GroupContents {
  columns: Column[];
  /** In the order to write them: the version is last, because it marks the group as whole. */
  attributes: Attributes;
}

/** The datasets of the stream table that an array of this type has, and their types. */
export function columnTypesOf(
  dataType: StreamDataType,
): Partial<Record<ColumnName, GroupDataType>> {
  const extents = { stream_starts: "int64", stream_bytes: "int64" } as const;
  const type = STORED_TYPES[dataType];
  return isFloatType(type) ? { ...extents, stream_offsets: type, stream_gains: type } : extents;
}

export function tableShapeOf(shape: readonly number[]): number[] {
  return shape.length === 1 ? [1] : shape.slice(0, -1);
}

export function groupContentsOf(
  dataType: StreamDataType,
  shape: readonly number[],
  { starts, byteLengths, offsets, gains }: StreamTable,
): GroupContents {
  const storedType = STORED_TYPES[dataType];
  const column = (name: ColumnName, data: TypedArray, attributes: Attributes = {}): Column => ({
    name,
    data,
    shape: tableShapeOf(shape),
    attributes,
  });
  const columns = [
    column("stream_starts", BigInt64Array.from(starts, BigInt), {
      [STREAM_SIZE_ATTRIBUTE]: streamLengthOf(shape),
      ...(dataType !== storedType && { [DATA_TYPE_ATTRIBUTE]: dataType }),
      ...(shape.length === 2 && shape[0] === 1 && { [RANK_ATTRIBUTE]: 2 }),
    }),
    column("stream_bytes", BigInt64Array.from(byteLengths, BigInt)),
  ];
  if (offsets && gains)
    columns.push(column("stream_offsets", offsets), column("stream_gains", gains));
  const attributes = {
    [SOFTWARE_ATTRIBUTE]: "scicodecs",
    [CHANNELS_ATTRIBUTE]: storedType.endsWith("64") ? "2" : "1",
    [VERSION_ATTRIBUTE]: "1",
  };
  return { columns, attributes };
}
