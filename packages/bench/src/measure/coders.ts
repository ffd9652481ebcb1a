import {
  FlacArray,
  type FlacOptions,
  type NdArray,
  type TypedArray,
  type ZfpModeOptions,
  zfp,
} from "scicodecs";
import type { Coder } from "./contender.js";

type FlacValues = ReturnType<FlacArray["toArray"]>["data"];

/** A codec and its options, in a form that can be sent to a browser. */
export type Recipe =
  { codec: "zfp"; options: ZfpModeOptions } | { codec: "flac"; options: FlacOptions };

export function coderOf({ codec, options }: Recipe): Coder {
  if (codec === "zfp") {
    return {
      encode: (array) => zfp.compress(array, options),
      decode: (bytes: Uint8Array) => zfp.decompress(bytes).data,
      decodeInto: (bytes: Uint8Array, out) => zfp.decompress(bytes, { out }),
    };
  }
  return {
    encode: (array) => FlacArray.from(array, options),
    decode: (flac: FlacArray) => flac.toArray().data,
    decodeInto: (flac: FlacArray, out) => flac.toArray({ out: out as FlacValues }),
  };
}

/** The arrays along the first axis, as views. */
export function piecesOf({ data, shape: [count, ...shape] }: NdArray): NdArray[] {
  const length = data.length / count;
  return Array.from({ length: count }, (_, index) => ({
    data: data.subarray(index * length, (index + 1) * length),
    shape,
  }));
}

/** One call for each array along the first axis. The coder must be synchronous. */
export function piecewise(coder: Coder): Coder<{ pieces: Sized[]; byteLength: number }> {
  return {
    encode(array) {
      const pieces = piecesOf(array).map((piece) => coder.encode(piece) as Sized);
      return { pieces, byteLength: pieces.reduce((sum, piece) => sum + piece.byteLength, 0) };
    },
    decode: ({ pieces }) => pieces.map((piece) => coder.decode(piece) as TypedArray),
  };
}

interface Sized {
  byteLength: number;
}
