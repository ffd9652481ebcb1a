// The codec of Python's flac-numcodecs: each int16 chunk is an ordinary FLAC file.
import type { TypedArray } from "@scicodecs/core";
import {
  type ArrayCodec,
  type ChunkSpec,
  CodecError,
  checkInteger,
  checkOptions,
  contiguousStride,
  contiguousValues,
  countValues,
  type Fields,
} from "@scicodecs/core/internal";
import { checkLevel } from "../settings.js";
import { decodeInt16File, encodeInt16File } from "../stream/int16-file.js";

const KEYS = ["level", "blocksize", "sample_rate", "tmpdir"];
const DEFAULT_SAMPLE_RATE = 48000;
const MAX_SAMPLE_RATE = 2 ** 20 - 1;
const DEFAULT_BLOCK_SIZE = 4096;
const MIN_BLOCK_SIZE = 16;

function checkType({ dataType, bigEndian }: ChunkSpec): void {
  if (dataType === "int16" && !bigEndian) return;
  throw new CodecError(
    "unsupported_data",
    `numcodecs.flac holds only little-endian int16, not ${bigEndian ? "big-endian " : ""}` +
      `${dataType}; use the flac-array codec`,
  );
}

/** Python encodes even a Fortran-ordered chunk in C order, and then cannot read it back. */
function isMisordered({ fortranOrder, shape }: ChunkSpec): boolean {
  return fortranOrder && shape.filter((extent) => extent > 1).length > 1;
}

/** Like Python, lowers a size to the largest of FLAC's streamable subset. */
function blockSizeOf({ blocksize }: Fields, sampleRate: number): number {
  // 0 leaves the choice to the encoder.
  if (blocksize === undefined || blocksize === null || blocksize === 0) return DEFAULT_BLOCK_SIZE;
  const largest = sampleRate <= DEFAULT_SAMPLE_RATE ? 4608 : 16384;
  return Math.min(checkInteger(blocksize, "blocksize", MIN_BLOCK_SIZE), largest);
}

/** `shape` is the reverse of the chunk's, which `data` has in C order. */
function toFortranOrder(data: TypedArray, shape: number[]): TypedArray {
  const stride = contiguousStride(shape.toReversed()).reverse();
  return contiguousValues({ data, shape, stride });
}

/** `numcodecs.flac`, or `flac` in Zarr v2. Reading needs no configuration. */
export const numcodecsFlac: ArrayCodec = {
  kind: "array_to_bytes",
  encode(array, configuration, chunk) {
    const fields = checkOptions(configuration, "the numcodecs.flac configuration", KEYS);
    const level = checkLevel(fields.level);
    const rate = fields.sample_rate ?? DEFAULT_SAMPLE_RATE;
    const sampleRate = checkInteger(rate, "sample_rate", 1, MAX_SAMPLE_RATE);
    const blockSize = blockSizeOf(fields, sampleRate);
    checkType(chunk);
    if (isMisordered(chunk)) {
      throw new CodecError(
        "unsupported_data",
        'Python scrambles numcodecs.flac chunks that have order "F"; use order "C"',
      );
    }
    const channels = chunk.shape.length === 2 && chunk.shape[1] === 2 ? 2 : 1;
    const values = contiguousValues(array) as Int16Array;
    return encodeInt16File(values, { level, channels, sampleRate, blockSize });
  },
  decode(bytes, _configuration, chunk) {
    checkType(chunk);
    const data = decodeInt16File(bytes, countValues(chunk.shape));
    return isMisordered(chunk) ? toFortranOrder(data, chunk.shape) : data;
  },
};
