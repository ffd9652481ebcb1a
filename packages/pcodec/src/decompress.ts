import {
  CodecError,
  checkBoolean,
  checkBytes,
  checkChoice,
  checkCounts,
  checkOptions,
  contiguousStride,
  countValues,
  DATA_TYPES,
  type DataType,
  dataTypeOf,
  outputArray,
  type StridedArray,
  type TypedArray,
  valuesOf,
} from "@scicodecs/core/internal";
import { carrierOf, decodeStream, type Expected } from "./decode/stream.js";

/** Options of `pcodec.decompress`. A stream that disagrees with them is `corrupt_data`. */
export interface PcodecDecompressOptions {
  /** The array's shape, which a stream does not store. The default is one axis. */
  shape?: readonly number[];
  /** The type that the stream must hold. */
  dataType?: DataType;
  /** Receives the values, in C order. It must have their type and number. */
  out?: TypedArray;
  /** Gives float16 values as their bits in a Uint16Array, for runtimes without Float16Array. */
  float16Bits?: boolean;
}

/** A decompressed array, in C order. */
export interface PcodecDecompressed extends StridedArray {
  /** The type that the stream holds. */
  dataType: DataType;
  /** The length of the stream, which other bytes may follow. */
  bytesRead: number;
}

const KEYS = ["shape", "dataType", "out", "float16Bits"];

function overlaps(a: ArrayBufferView, b: ArrayBufferView): boolean {
  const end = Math.min(a.byteOffset + a.byteLength, b.byteOffset + b.byteLength);
  return a.buffer === b.buffer && Math.max(a.byteOffset, b.byteOffset) < end;
}

/** What `out` adds to the other options, which it must agree with. */
function withOut(given: unknown, expected: Expected, asBits: boolean): Expected {
  const outType = ArrayBuffer.isView(given) ? dataTypeOf(given, "out") : "float64";
  const dataType = expected.dataType ?? (asBits && outType === "uint16" ? "float16" : outType);
  const count = expected.count ?? (given as TypedArray | null)?.length ?? 0;
  const out = outputArray(given, asBits ? carrierOf(dataType) : dataType, count);
  return { dataType, count, out };
}

export function decompress(
  bytes: Uint8Array | ArrayBuffer,
  options?: PcodecDecompressOptions,
): PcodecDecompressed {
  const input = checkBytes(bytes);
  const fields = checkOptions(options, "the options of pcodec.decompress", KEYS);
  const asBits = checkBoolean(fields.float16Bits ?? false, "float16Bits");
  const givenShape = fields.shape === undefined ? undefined : checkCounts(fields.shape, "shape");
  let expected: Expected = { count: givenShape && countValues(givenShape) };
  if (fields.dataType !== undefined) {
    expected.dataType = checkChoice(fields.dataType, "dataType", DATA_TYPES);
  }
  if (fields.out !== undefined) expected = withOut(fields.out, expected, asBits);
  if (expected.out && overlaps(expected.out, input)) {
    throw new CodecError("invalid_config", "out overlaps the compressed bytes; use another array");
  }

  const { dataType, values, bytesRead } = decodeStream(input, expected);
  if (dataType === "float16" && !asBits && !("Float16Array" in globalThis)) {
    throw new CodecError(
      "unsupported_data",
      "the stream holds float16, but this runtime has no Float16Array; " +
        "pass { float16Bits: true } for the bits, or use Node 24 or a current browser",
    );
  }
  const data = expected.out ?? valuesOf(values, asBits ? carrierOf(dataType) : dataType);
  const shape = givenShape ?? [data.length];
  return { data, shape, stride: contiguousStride(shape), dataType, bytesRead };
}
