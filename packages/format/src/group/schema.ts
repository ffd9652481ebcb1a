import { CodecError, type Fields, sameShape, show } from "@scicodecs/core/internal";
import { type StreamDataType, streamCountOf } from "../streams.js";
import {
  CHANNELS_ATTRIBUTE,
  type ColumnName,
  DATA_TYPE_ATTRIBUTE,
  type DatasetName,
  RANK_ATTRIBUTE,
  STREAM_SIZE_ATTRIBUTE,
  VERSION_ATTRIBUTE,
} from "./names.js";

/** What a container says about a dataset, with its data type under the Zarr name. */
export interface DatasetInfo {
  dataType: string;
  shape: number[];
  attributes: Fields;
}

export type GroupDatasets = Partial<Record<DatasetName, DatasetInfo>>;

/** The four types that Python's flacarray has. */
export type GroupDataType = "int32" | "int64" | "float32" | "float64";

/** A flacarray group whose metadata is consistent. */
export interface GroupSchema {
  version: "0" | "1";
  dataType: StreamDataType;
  /** The type that Python reads, which for other integers is a wider one. */
  storedType: GroupDataType;
  channels: 1 | 2;
  shape: number[];
  /** The datasets that make up the stream table. */
  columns: ColumnName[];
  compressedBytes: number;
}

/** The type that holds each value unchanged. For uint64, only those below 2^63. */
export const STORED_TYPES: Readonly<Record<StreamDataType, GroupDataType>> = {
  int8: "int32",
  int16: "int32",
  int32: "int32",
  int64: "int64",
  uint8: "int32",
  uint16: "int32",
  uint32: "int64",
  uint64: "int64",
  float32: "float32",
  float64: "float64",
};

export function corruptGroup(fault: string, cause?: unknown): CodecError {
  return new CodecError("corrupt_data", `the flacarray group is damaged: ${fault}`, { cause });
}

/** Containers give a count as a number, a bigint or a string of digits. */
function countOf(value: unknown, what: string): number {
  const digits = ["number", "bigint", "string"].includes(typeof value) ? String(value) : "";
  if (/^\d{1,15}$/.test(digits)) return Number(digits);
  throw corruptGroup(`${what} is ${show(value)}, not a whole number`);
}

/** Call this before touching the datasets, which a newer format may have changed. */
export function checkGroupVersion(attributes: Fields): number {
  if (attributes[VERSION_ATTRIBUTE] === undefined) {
    throw new CodecError(
      "corrupt_data",
      `this group has no ${VERSION_ATTRIBUTE}: it holds no flacarray, or a write was interrupted`,
    );
  }
  const stated = attributes[VERSION_ATTRIBUTE];
  const isNewer = Number.parseFloat(show(stated).replaceAll('"', "")) > 1;
  if (!isNewer) return countOf(stated, VERSION_ATTRIBUTE);
  throw new CodecError(
    "unsupported_version",
    `this flacarray has format ${show(String(stated))}, and this release reads formats "0" and ` +
      '"1"; upgrade scicodecs',
  );
}

function required(datasets: GroupDatasets, name: DatasetName, types: string[]): DatasetInfo {
  const dataset = datasets[name];
  if (!dataset) throw corruptGroup(`the dataset ${name} is missing`);
  const { dataType, shape } = dataset;
  if (!types.includes(dataType)) {
    throw corruptGroup(`${name} has type ${show(dataType)}, not ${types.join(" or ")}`);
  }
  if (Array.isArray(shape) && shape.every((n) => Number.isSafeInteger(n) && n >= 0)) return dataset;
  throw corruptGroup(`${name} has shape ${show(shape)}`);
}

function storedTypeOf(datasets: GroupDatasets, version: number, channels: number): GroupDataType {
  if (!datasets.stream_offsets && !datasets.stream_gains) return channels === 1 ? "int32" : "int64";
  // Format 0 has int64 as one channel and an offset.
  if (version === 0 && datasets.stream_offsets?.dataType === "int64" && !datasets.stream_gains) {
    return "int64";
  }
  const types = version === 0 ? ["float32", "float64"] : [channels === 1 ? "float32" : "float64"];
  const { dataType } = required(datasets, "stream_gains", types);
  required(datasets, "stream_offsets", [dataType]);
  return dataType as GroupDataType;
}

function dataTypeIn({ attributes }: DatasetInfo, storedType: GroupDataType): StreamDataType {
  const stated = attributes[DATA_TYPE_ATTRIBUTE] ?? storedType;
  if (typeof stated === "string" && STORED_TYPES[stated as StreamDataType] === storedType) {
    return stated as StreamDataType;
  }
  throw corruptGroup(`${DATA_TYPE_ATTRIBUTE} is ${show(stated)}, but it holds ${storedType}`);
}

/** A table of shape [1] stands for one axis, as in Python, unless we noted that there were two. */
function shapeIn({ shape, attributes }: DatasetInfo): number[] {
  const length = countOf(attributes[STREAM_SIZE_ATTRIBUTE], STREAM_SIZE_ATTRIBUTE);
  const isFlat = sameShape(shape, [1]) && countOf(attributes[RANK_ATTRIBUTE] ?? 1, "the rank") < 2;
  return isFlat ? [length] : [...shape, length];
}

export function parseGroup(attributes: Fields, datasets: GroupDatasets): GroupSchema {
  const version = checkGroupVersion(attributes);
  const channels = version === 0 ? 1 : countOf(attributes[CHANNELS_ATTRIBUTE], CHANNELS_ATTRIBUTE);
  if (channels !== 1 && channels !== 2) {
    throw corruptGroup(`${CHANNELS_ATTRIBUTE} is ${channels}, not 1 or 2`);
  }
  const starts = required(datasets, "stream_starts", ["int64"]);
  required(datasets, "stream_bytes", ["int64"]);
  const compressed = required(datasets, "compressed", ["uint8"]);
  if (compressed.shape.length !== 1) {
    throw corruptGroup(`compressed has shape ${show(compressed.shape)}, not one axis`);
  }
  const storedType = storedTypeOf(datasets, version, channels);
  const dataType = version === 0 ? storedType : dataTypeIn(starts, storedType);

  const columns = (
    ["stream_starts", "stream_bytes", "stream_offsets", "stream_gains"] as const
  ).filter((name) => datasets[name]);
  for (const name of columns) {
    const shape = datasets[name]?.shape;
    if (Array.isArray(shape) && sameShape(shape, starts.shape)) continue;
    throw corruptGroup(`${name} has shape ${show(shape)}, but stream_starts ${show(starts.shape)}`);
  }
  const shape = shapeIn(starts);
  const [compressedBytes] = compressed.shape;
  const count = streamCountOf(shape);
  if (Number.isNaN(count) || (shape.at(-1) !== 0 && count > compressedBytes)) {
    throw corruptGroup(`the ${compressedBytes} bytes of compressed cannot hold ${count} streams`);
  }
  const layout = { dataType, storedType, channels, shape, columns, compressedBytes } as const;
  return { version: version === 0 ? "0" : "1", ...layout };
}
