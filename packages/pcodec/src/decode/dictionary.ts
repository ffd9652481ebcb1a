// A dictionary can be as large as its chunk, so it stays out of the kernel's memory.
import {
  bytesPerValue,
  type DataType,
  isFloatType,
  isUnsignedType,
} from "@scicodecs/core/internal";
import { damaged } from "../format/faults.js";

type Words = Uint8Array | Uint16Array | Int32Array;

function wordsIn({ buffer, byteOffset, length }: Uint8Array, size: number): Words {
  const Words = size === 1 ? Uint8Array : size === 2 ? Uint16Array : Int32Array;
  return new Words(buffer as ArrayBuffer, byteOffset, length / Words.BYTES_PER_ELEMENT);
}

function numbersOf(latents: Uint8Array, dataType: DataType): Uint8Array {
  const bytes = latents.slice();
  if (isUnsignedType(dataType)) return bytes;
  const size = bytesPerValue(dataType);
  const isFloat = isFloatType(dataType);
  for (let top = size - 1; top < bytes.length; top += size) {
    if (!isFloat || bytes[top] >= 128) bytes[top] ^= 128;
    else for (let at = top - size + 1; at <= top; at++) bytes[at] ^= 255;
  }
  return bytes;
}

/** A function that writes the numbers at some indices of a dictionary. */
export function lookupIn(
  entries: Uint8Array,
  dataType: DataType,
): (indices: Uint32Array, target: Uint8Array) => void {
  const size = bytesPerValue(dataType);
  const length = entries.length / size;
  const from = wordsIn(numbersOf(entries, dataType), size);
  return (indices, target) => {
    const to = wordsIn(target, size);
    for (let at = 0; at < indices.length; at++) {
      const index = indices[at];
      if (index >= length) throw damaged(`a dictionary of ${length} values has no entry ${index}`);
      if (size < 8) to[at] = from[index];
      else {
        to[2 * at] = from[2 * index];
        to[2 * at + 1] = from[2 * index + 1];
      }
    }
  };
}
