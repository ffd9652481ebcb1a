import {
  type ArrayCodec,
  type ChunkSpec,
  CodecError,
  checkBoolean,
  checkCounts,
  checkOptions,
  contiguousStride,
  contiguousValues,
  countValues,
  type Fields,
  invalidField,
  sameShape,
} from "@scicodecs/core/internal";
import { parseModeHeader } from "../header.js";
import { checkMode, type ZfpMode } from "../mode.js";
import {
  type DecodedStream,
  decodeLayout,
  decodePlainChunk,
  layoutInHeader,
  type StreamLayout,
} from "./chunk-decoding.js";
import { encodePlainChunk } from "./chunk-encoding.js";
import { PARAMETER_OF_MODE, refuseNarrowTypes } from "./numcodecs.js";

const TUNING_KEYS = ["execution", "numthreads", "chunksize"];
const KEYS = ["mode", "level", "header", "shape", "dtype", "strides", ...TUNING_KEYS];

/** The spellings that imagecodecs has stored, indexed by libzfp's number for the mode. */
const MODE_NAMES = [
  ["none"],
  ["c", "expert"],
  ["r", "rate", "fixed_rate"],
  ["p", "precision", "fixed_precision"],
  ["a", "accuracy", "fixed_accuracy"],
  ["R", "reversible"],
];

function modeNumber(mode: unknown): number {
  const name = typeof mode === "string" && mode.length > 1 ? mode.toLowerCase() : (mode ?? 0);
  const found = MODE_NAMES.findIndex((names, i) => i === name || names.includes(name as string));
  if (found >= 0) return found;
  throw invalidField("mode", `a name such as "FIXED_ACCURACY", or a number from 0 to 5`, mode);
}

function imagecodecsMode({ mode, level }: Fields): ZfpMode {
  const number = modeNumber(mode);
  if (number === 1) {
    if (!Array.isArray(level)) throw invalidField("level", "expert mode's four numbers", level);
    const [minbits, maxbits, maxprec, minexp] = level;
    return checkMode({ expert: { minbits, maxbits, maxprec, minexp } });
  }
  const key = PARAMETER_OF_MODE[number];
  const value = level ?? (key === "precision" ? 64 : undefined);
  if (key && typeof value !== "number") throw invalidField("level", `a number, the ${key}`, level);
  return checkMode(key ? { [key]: value } : {});
}

/** Without a full header, v2 keeps the stream's shape in the configuration. */
function headerlessShape({ shape }: Fields, chunk: ChunkSpec): number[] {
  if (shape === undefined || shape === null) return chunk.shape;
  const extents = checkCounts(shape, "shape");
  if (countValues(extents) === countValues(chunk.shape)) return extents;
  throw invalidField("shape", `that of the chunk's ${countValues(chunk.shape)} values`, shape);
}

function layoutOf(stream: Uint8Array, configuration: Fields, chunk: ChunkSpec): StreamLayout {
  if (configuration.header !== false) return layoutInHeader(stream, chunk);
  const { params, bits } = parseModeHeader(stream);
  return { shape: headerlessShape(configuration, chunk), params, bitOffset: bits };
}

function decodeValues(stream: Uint8Array, configuration: Fields, chunk: ChunkSpec): DecodedStream {
  const layout = layoutOf(stream, configuration, chunk);
  const { data, bitsRead } = decodeLayout(stream, layout, chunk);
  if (!chunk.fortranOrder || !sameShape(layout.shape, chunk.shape.toReversed())) {
    return { data, bitsRead };
  }
  // imagecodecs codes a Fortran-ordered chunk by its indices, not by its memory.
  const stride = contiguousStride(layout.shape).reverse();
  return { data: contiguousValues({ data, shape: chunk.shape, stride }), bitsRead };
}

/** `imagecodecs_zfp`, in v2 and v3. */
export const imagecodecsCodec: ArrayCodec = {
  kind: "array_to_bytes",
  encode(array, configuration, chunk) {
    checkOptions(configuration, "the imagecodecs_zfp configuration", KEYS);
    const mode = imagecodecsMode(configuration);
    const withHeader = checkBoolean(configuration.header ?? true, "header");
    refuseNarrowTypes("imagecodecs_zfp", chunk);
    if (chunk.fortranOrder && chunk.shape.length > 1) {
      throw new CodecError(
        "unsupported_data",
        'imagecodecs_zfp scrambles an array of order "F" when Python reads it; use order "C"',
      );
    }
    if (!withHeader && !sameShape(headerlessShape(configuration, chunk), chunk.shape)) {
      throw invalidField("shape", "the chunk's shape", configuration.shape);
    }
    return encodePlainChunk(array, mode, chunk, withHeader ? "full" : "mode");
  },
  decode: (bytes, configuration, chunk) =>
    decodePlainChunk(bytes, chunk, (stream) => decodeValues(stream, configuration, chunk)),
};
