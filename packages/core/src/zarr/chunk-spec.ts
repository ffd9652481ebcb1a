import { valuesOf } from "../bytes.js";
import type { ChunkSpec } from "../codec.js";
import { arrayConstructor, bytesPerValue, type DataType, isDataType } from "../data-types.js";
import { CodecError, show } from "../errors.js";
import { codecsBefore } from "./axis-order.js";
import type { ChunkMetadata } from "./zarrita.js";

function fillValueOf(fill: unknown, dataType: DataType): number | bigint | null {
  if (fill === null || fill === undefined) return null;
  const width = bytesPerValue(dataType);
  // Zarr v3 may give a float as the hexadecimal digits of its bits.
  if (typeof fill === "string" && /^0x[0-9a-f]{1,16}$/i.test(fill)) {
    const bits = new Uint8Array(BigUint64Array.of(BigInt(fill)).buffer, 0, width);
    return valuesOf(bits, dataType)[0];
  }
  const cell = new (arrayConstructor(dataType))(1);
  cell[0] = typeof cell[0] === "bigint" ? BigInt(fill as number | bigint) : Number(fill);
  return cell[0];
}

export function chunkSpecOf(name: string, metadata: ChunkMetadata, shape: number[]): ChunkSpec {
  const { dataType } = metadata;
  if (!isDataType(dataType)) {
    throw new CodecError(
      "unsupported_data",
      `${name} codes numbers, not ${show(dataType)}; use a general compressor such as zstd`,
    );
  }
  // zarrita turns a v2 array's byte order and memory order into these two codecs.
  const earlier = (codecName: string): Record<string, unknown> | undefined =>
    codecsBefore(name, metadata).find((codec) => codec.name === codecName)?.configuration;
  return {
    dataType,
    shape,
    fillValue: fillValueOf(metadata.fillValue, dataType),
    bigEndian: earlier("bytes")?.endian === "big",
    fortranOrder: earlier("transpose")?.order === "F",
  };
}
