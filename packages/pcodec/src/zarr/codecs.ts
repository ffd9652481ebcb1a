import {
  type ArrayCodec,
  bytesOf,
  bytesPerValue,
  type CheckedArray,
  type ChunkSpec,
  type Codec,
  CodecError,
  checkCounts,
  contiguousStride,
  contiguousValues,
  copyValues,
  countValues,
  type Fields,
  invalidField,
  swapByteOrder,
  type TypedArray,
  valuesOf,
} from "@scicodecs/core/internal";
import { decodeStream } from "../decode/stream.js";
import { encodeStream } from "../encode/stream.js";
import { damaged } from "../format/faults.js";
import type { Settings } from "../settings.js";
import { imagecodecsSettings, numcodecsSettings } from "./configuration.js";
import { DIALECT_OF_NAME } from "./names.js";

// Python codes the bytes of a big-endian v2 array as if they were little-endian.
function encodeChunk(array: CheckedArray, settings: Settings, chunk: ChunkSpec): Uint8Array {
  if (!chunk.bigEndian) return encodeStream(array, settings);
  const data = copyValues(array);
  swapByteOrder(bytesOf(data), data.BYTES_PER_ELEMENT);
  return encodeStream({ ...array, data, stride: contiguousStride(array.shape) }, settings);
}

function decodeChunk(bytes: Uint8Array, { dataType, shape, bigEndian }: ChunkSpec): TypedArray {
  const { values, bytesRead } = decodeStream(bytes, { dataType, count: countValues(shape) });
  if (bytesRead < bytes.length) throw damaged(`${bytes.length - bytesRead} bytes follow its end`);
  if (bigEndian) swapByteOrder(values, bytesPerValue(dataType));
  return valuesOf(values, dataType);
}

const numcodecs: ArrayCodec = {
  kind: "array_to_bytes",
  encode: (array, configuration, chunk) =>
    encodeChunk(array, numcodecsSettings(configuration), chunk),
  decode: (bytes, _configuration, chunk) => decodeChunk(bytes, chunk),
};

/** In v2, Python decodes by the configuration's shape and type, so they must be the chunk's. */
function checkStatedLayout({ shape, dtype }: Fields, chunk: ChunkSpec): void {
  const count = countValues(chunk.shape);
  if (shape !== undefined && countValues(checkCounts(shape, "shape")) !== count) {
    throw invalidField("shape", `that of the chunk's ${count} values`, shape);
  }
  const code = `${chunk.dataType[0]}${bytesPerValue(chunk.dataType)}`;
  if (dtype !== undefined && dtype !== chunk.dataType && !String(dtype).endsWith(code)) {
    throw invalidField("dtype", `that of the array, ${chunk.dataType}`, dtype);
  }
}

const imagecodecs: ArrayCodec = {
  kind: "array_to_bytes",
  encode(array, configuration, chunk) {
    if (chunk.fortranOrder && chunk.shape.filter((extent) => extent > 1).length > 1) {
      throw new CodecError(
        "unsupported_data",
        'imagecodecs_pcodec scrambles an array of order "F" when Python reads it; ' +
          'use order "C", or the codec pcodec',
      );
    }
    checkStatedLayout(configuration, chunk);
    return encodeChunk(array, imagecodecsSettings(configuration), chunk);
  },
  decode(bytes, _configuration, chunk) {
    const data = decodeChunk(bytes, chunk);
    if (!chunk.fortranOrder) return data;
    // imagecodecs codes a Fortran-ordered chunk by its indices, not by its memory.
    const stride = contiguousStride(chunk.shape.toReversed()).reverse();
    return contiguousValues({ data, shape: chunk.shape, stride });
  },
};

export function zarrCodecs(): Record<string, Codec> {
  const dialects = { numcodecs, imagecodecs };
  return Object.fromEntries(
    Object.entries(DIALECT_OF_NAME).map(([name, dialect]) => [name, dialects[dialect]]),
  );
}
