import type { NdArray, TypedArray } from "scicodecs";
import { valuesLike } from "../arrays.js";
import { type Contender, javascript } from "./contender.js";

type Bytes = Uint8Array | Promise<Uint8Array>;

/** A codec that takes a typed array and gives its bytes back. */
export function byteCoder(
  { data }: NdArray,
  compress: (data: TypedArray) => Bytes,
  decompress: (packed: Uint8Array, options?: { out: TypedArray }) => Bytes,
): Contender {
  return javascript({
    encode: (array) => compress(array.data),
    decode: async (packed: Uint8Array) => valuesLike(data, await decompress(packed)),
    decodeInto: (packed: Uint8Array, out) => decompress(packed, { out }),
  });
}
