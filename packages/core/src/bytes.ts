import { arrayConstructor, bytesPerValue, type DataType, type TypedArray } from "./data-types.js";
import { CodecError, show } from "./errors.js";
import { allocate } from "./limits.js";

/** The same memory, as bytes. */
export function bytesOf(view: ArrayBufferView): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
}

/** A caller's encoded input as a plain Uint8Array: unlike a Buffer's, its `slice` copies. */
export function checkBytes(input: unknown, field = "bytes"): Uint8Array {
  if (ArrayBuffer.isView(input)) return bytesOf(input);
  if (input instanceof ArrayBuffer) return new Uint8Array(input);
  throw new CodecError("invalid_config", `${field} must be a Uint8Array, not ${show(input)}`);
}

/** Little-endian bytes as values: a view where their alignment allows, otherwise a copy. */
export function valuesOf<D extends DataType>(bytes: Uint8Array, dataType: D): TypedArray<D> {
  const width = bytesPerValue(dataType);
  if (bytes.length % width !== 0) {
    throw new CodecError(
      "corrupt_data",
      `${bytes.length} bytes are not a whole number of ${dataType} values`,
    );
  }
  const aligned = bytes.byteOffset % width === 0 ? bytes : new Uint8Array(bytes);
  return new (arrayConstructor(dataType))(aligned.buffer, aligned.byteOffset, bytes.length / width);
}

export function concatBytes(parts: readonly Uint8Array[]): Uint8Array {
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  const joined = allocate("uint8", length);
  let offset = 0;
  for (const part of parts) {
    joined.set(part, offset);
    offset += part.length;
  }
  return joined;
}

/** Reverses the bytes of each `width`-byte value, in place. */
export function swapByteOrder(bytes: Uint8Array, width: number): void {
  for (let start = 0; start + width <= bytes.length; start += width) {
    for (let low = start, high = start + width - 1; low < high; low++, high--) {
      const byte = bytes[low];
      bytes[low] = bytes[high];
      bytes[high] = byte;
    }
  }
}
