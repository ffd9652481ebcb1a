// HDF5 filter 32018, compatible with EUMETSAT's FCIDECOMP and hdf5plugin. A chunk is one JPEG-LS
// stream of its bytes taken as unsigned little-endian samples, whatever their sign and order.
import {
  CodecError,
  type Hdf5Chunk,
  type Hdf5Filter,
  invalidField,
  show,
} from "@scicodecs/core/internal";
import { type Frame, frameBytes, INTERLEAVE } from "../frame.js";
import { damaged, readFrame } from "../markers.js";
import { checkSides, decodeFrame, encodeFrame } from "../stream.js";
import { FCIDECOMP_FILTER_ID } from "./entry.js";

/** Bytes a sample, components, lines, columns, bits, components again, and 7 coding parameters. */
const STORED_VALUES = 13;
const MAX_COMPONENTS = 4;

/** Every chunk is written losslessly with all of its bits, which any reader of the filter takes. */
function frameOf({ shape, dataType, elementSize, byteLength }: Hdf5Chunk): Frame {
  if (!dataType?.includes("int") || elementSize > 2) {
    throw new CodecError(
      "unsupported_data",
      `FciDecomp takes integers of 8 or 16 bits, not ${dataType ?? "this type"}; use another filter`,
    );
  }
  const [componentCount, height, width] = shape.length === 2 ? [1, ...shape] : shape;
  const isImage = shape.length === 2 || (shape.length === 3 && componentCount <= MAX_COMPONENTS);
  if (!isImage) {
    throw new CodecError(
      "unsupported_data",
      `FciDecomp takes chunks of [rows, columns] or [1 to ${MAX_COMPONENTS}, rows, columns], ` +
        `not ${show(shape)}`,
    );
  }
  const bitsPerSample = 8 * elementSize;
  const frame = {
    width,
    height,
    componentCount,
    bitsPerSample,
    near: 0,
    interleave: INTERLEAVE.none,
  };
  checkSides(frame);
  if (byteLength === frameBytes(frame)) return frame;
  throw new CodecError("invalid_config", "FciDecomp must come before any other compressor");
}

/** Also takes another dataset's stored values, so that its filter can be copied. */
function setLocal(cdValues: readonly number[], chunk: Hdf5Chunk): number[] {
  if (cdValues.length !== 0 && cdValues.length !== STORED_VALUES) {
    throw invalidField("FciDecomp's compression_opts", "empty", cdValues);
  }
  const { componentCount, height, width, bitsPerSample } = frameOf(chunk);
  const stored = [chunk.elementSize, componentCount, height, width, bitsPerSample, componentCount];
  return Array.from({ length: STORED_VALUES }, (_, i) => stored[i] ?? 0);
}

function decode(bytes: Uint8Array, cdValues: readonly number[], chunk: Hdf5Chunk): Uint8Array {
  const [sampleBytes, components, lines, columns] = cdValues;
  const expected = chunk.byteLength ?? sampleBytes * components * lines * columns;
  const frame = readFrame(bytes);
  if (frameBytes(frame) === expected) return decodeFrame(bytes, frame);
  throw damaged(`holds ${frameBytes(frame)} bytes, but the chunk has ${expected}`);
}

export const filter: Hdf5Filter = {
  id: FCIDECOMP_FILTER_ID,
  name: "fcidecomp",
  setLocal,
  encode: (bytes, _cdValues, chunk) => encodeFrame(bytes, frameOf(chunk)),
  decode,
};
