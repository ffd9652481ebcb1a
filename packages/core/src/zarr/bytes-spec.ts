import type { BytesSpec } from "../codec.js";
import { bytesPerValue, isDataType } from "../data-types.js";
import { countValues } from "../nd-array.js";
import { AxisOrder, codecsBefore } from "./axis-order.js";
import type { ChunkMetadata } from "./zarrita.js";

/** Codecs whose output is still values. zarrita's metadata already follows their type and shape. */
const ON_VALUES = ["transpose", "bytes", "bitround", "delta", "cast_value", "scale_offset"];

/** The bytes that each codec of fixed overhead adds. */
const OVERHEAD = new Map([
  ["shuffle", 0],
  ["imagecodecs_bitshuffle", 0],
  ["imagecodecs_floatpred", 0],
  ["crc32c", 4],
]);

export function bytesSpecOf(name: string, metadata: ChunkMetadata): BytesSpec {
  const dataType = isDataType(metadata.dataType) ? metadata.dataType : undefined;
  const width = dataType ? bytesPerValue(dataType) : metadata.dataType === "bool" ? 1 : Number.NaN;
  const before = codecsBefore(name, metadata);
  const onBytes = before
    .map((codec) => codec.name.replace(/^numcodecs\./, ""))
    .filter((earlier) => !ON_VALUES.includes(earlier));
  const byteLength = onBytes.reduce(
    (length, earlier) => length + (OVERHEAD.get(earlier) ?? Number.NaN),
    countValues(metadata.shape) * width,
  );
  return {
    dataType,
    shape: new AxisOrder(name, metadata).encodedShape,
    // For a v2 array zarrita lists `bytes` after the filters, although it runs before them.
    bigEndian: metadata.codecs.some(
      (codec) => codec.name === "bytes" && codec.configuration?.endian === "big",
    ),
    fortranOrder: before.some(
      (codec) => codec.name === "transpose" && codec.configuration?.order === "F",
    ),
    first: onBytes.length === 0,
    byteLength: Number.isNaN(byteLength) ? undefined : byteLength,
  };
}
