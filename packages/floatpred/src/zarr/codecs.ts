// The predictor is a filter in v2. In v3 it is array-to-bytes, and in earlier releases of imagecodecs
// array-to-array with `bytes` after it. zarrita always turns the values into bytes first, so one
// bytes codec serves all three.
import {
  type BytesCodec,
  type BytesSpec,
  bytesPerValue,
  type Codec,
  CodecError,
  checkCounts,
  checkOptions,
  countValues,
  type Fields,
  invalidField,
  refuseFortranOrder,
  swapByteOrder,
} from "@scicodecs/core/internal";
import { KEYS, layoutOf } from "../layout.js";
import { checkLength, codeRows } from "../rows.js";

const NAME = "imagecodecs_floatpred";

interface Elements {
  shape: number[];
  width: number;
  /** Whether the values, and the predicted bytes taken as values, are big-endian. */
  swapValues: boolean;
  swapCoded: boolean;
}

function elementsInV2({ shape, dtype }: Fields): Elements {
  const [, order, width] = /^([<>|])[fiu]([1248])$/.exec(String(dtype)) ?? [];
  if (!width) throw invalidField("dtype", 'a numeric type such as "<f4"', dtype);
  return {
    shape: checkCounts(shape, "shape"),
    width: Number(width),
    swapValues: order === ">",
    swapCoded: false,
  };
}

function elementsInV3(_: Fields, { shape, dataType, bigEndian, first }: BytesSpec): Elements {
  if (!dataType || !first) {
    throw new CodecError("unsupported_data", `${NAME} takes numbers, before any compressor`);
  }
  return { shape, width: bytesPerValue(dataType), swapValues: bigEndian, swapCoded: bigEndian };
}

function swapped(bytes: Uint8Array, width: number, swap: boolean): Uint8Array {
  if (!swap) return bytes;
  const copy = bytes.slice();
  swapByteOrder(copy, width);
  return copy;
}

function predictor(elementsOf: typeof elementsInV3, keys: string[]): BytesCodec {
  return {
    kind: "bytes_to_bytes",
    encodedSize: (size) => size,
    encode(bytes, configuration, spec) {
      checkOptions(configuration, `the ${NAME} configuration`, keys);
      refuseFortranOrder(NAME, spec);
      const { shape, width, swapValues, swapCoded } = elementsOf(configuration, spec);
      if (countValues(shape) * width !== bytes.length) {
        throw invalidField("shape", `that of the chunk's ${bytes.length} bytes`, shape);
      }
      const layout = layoutOf(configuration, shape, width);
      const coded = codeRows("encodeRows", swapped(bytes, width, swapValues), layout);
      return swapped(coded, width, swapCoded);
    },
    decode(bytes, configuration, spec) {
      refuseFortranOrder(NAME, spec);
      const { shape, width, swapValues, swapCoded } = elementsOf(configuration, spec);
      checkLength(bytes, countValues(shape) * width);
      checkLength(bytes, spec.byteLength ?? bytes.length);
      const layout = layoutOf(configuration, shape, width);
      const values = codeRows("decodeRows", swapped(bytes, width, swapCoded), layout);
      return swapped(values, width, swapValues);
    },
  };
}

/** Every Zarr codec of this package, by name. */
export function zarrCodecs(): Record<string, Codec> {
  return {
    [NAME]: predictor(elementsInV3, KEYS),
    [`numcodecs.${NAME}`]: predictor(elementsInV2, [...KEYS, "shape", "dtype"]),
  };
}
