// How the chunks of a dataset map to zfp fields.
import {
  CodecError,
  countValues,
  type Hdf5Chunk,
  isFloatType,
  show,
} from "@scicodecs/core/internal";
import { streamTypeOf, type ZfpDataType } from "../field.js";
import { usesReversibleCoder } from "../params.js";
import { parseStored, type StoredHeader } from "./cd-values.js";

const HEADER_SHAPE_BITS = 48;

/** The bridge passes one array for all of a dataset's chunks, which may be tiny and many. */
const headers = /* @__PURE__ */ new WeakMap<readonly number[], StoredHeader>();

/** Unsigned integers are taken as signed. */
export function fieldTypeOf({ dataType, elementSize }: Hdf5Chunk): ZfpDataType {
  if (dataType && elementSize >= 4) return streamTypeOf(dataType);
  const wider = dataType && isFloatType(dataType) ? "float32" : "int32, or use flacArrayFilter";
  throw new CodecError(
    "unsupported_data",
    "the zfp filter takes integers and floats of 4 or 8 bytes, " +
      (dataType ? `not ${dataType}; convert to ${wider}` : "and no other type; use gzip"),
  );
}

export function fieldShapeOf(chunk: Hdf5Chunk): number[] {
  const shape = chunk.shape.filter((extent) => extent > 1);
  const rank = shape.length;
  const longest = 2 ** (HEADER_SHAPE_BITS / rank);
  if (rank >= 1 && rank <= 4 && shape.every((extent) => extent <= longest)) return shape;
  const needed =
    rank < 1 || rank > 4
      ? "1 to 4 axes longer than 1"
      : `at most ${longest} values along each of ${rank} axes`;
  throw new CodecError(
    "unsupported_data",
    `the zfp filter needs chunks with ${needed}, not ${show(chunk.shape)}; choose other chunks`,
  );
}

/** A dataset's stored header, once it is known to describe the dataset's chunks. */
export function layoutOf(cdValues: readonly number[], chunk: Hdf5Chunk): StoredHeader {
  const header = headers.get(cdValues) ?? parseStored(cdValues);
  headers.set(cdValues, header);
  const { dataType, shape, params, swapped } = header;
  if (dataType !== fieldTypeOf(chunk) || countValues(shape) !== countValues(chunk.shape)) {
    throw new CodecError(
      "corrupt_data",
      `the zfp filter's parameters say ${dataType} of shape ${show(shape)}, ` +
        `but the chunks are ${chunk.dataType} of shape ${show(chunk.shape)}`,
    );
  }
  if (usesReversibleCoder(params) || (chunk.first && swapped === chunk.bigEndian)) return header;
  // H5Z-ZFP writes such datasets without a word, and reads noise back.
  const [cause, remedy] = chunk.first
    ? ["in the wrong byte order", "in the machine's own byte order"]
    : ["after another filter, such as shuffle", "with zfp as its first filter"];
  throw new CodecError(
    "unsupported_data",
    `lossy zfp was set up to code this dataset's bytes ${cause}, which destroys the values; ` +
      `write the dataset anew ${remedy}`,
  );
}
