import { allocate, CodecError } from "@scicodecs/core/internal";
import { openBuffers, SLAB_BYTES } from "./kernel.js";
import type { RowLayout } from "./layout.js";
import { decodeLongRow, encodeLongRow } from "./long-rows.js";

/** Encodes the bytes of little-endian values, or decodes to them. */
export function codeRows(
  direction: "encodeRows" | "decodeRows",
  bytes: Uint8Array,
  layout: RowLayout,
): Uint8Array {
  const { count, width, step } = layout;
  const result = allocate("uint8", bytes.length);
  if (bytes.length === 0) return result;
  const buffers = openBuffers();
  const { kernel, input, output, planes } = buffers;
  kernel.exports.prepareStep(step);
  const rowBytes = count * width;
  if (rowBytes > SLAB_BYTES) {
    const code = direction === "encodeRows" ? encodeLongRow : decodeLongRow;
    const plain = allocate("uint8", rowBytes);
    for (let at = 0; at < bytes.length; at += rowBytes) {
      code(buffers, bytes.subarray(at, at + rowBytes), result.subarray(at), plain, layout);
    }
    return result;
  }
  kernel.bytes.fill(0, planes - step, planes);
  const slabBytes = SLAB_BYTES - (SLAB_BYTES % rowBytes);
  for (let at = 0; at < bytes.length; at += slabBytes) {
    const slab = bytes.subarray(at, at + slabBytes);
    kernel.bytes.set(slab, input);
    kernel.exports[direction](input, output, planes, slab.length, count, width, step);
    result.set(kernel.bytes.subarray(output, output + slab.length), at);
  }
  return result;
}

export function checkLength(bytes: Uint8Array, expected: number): Uint8Array {
  if (bytes.length === expected) return bytes;
  throw new CodecError(
    "corrupt_data",
    `the predicted data has ${bytes.length} bytes, but its shape and type need ${expected}`,
  );
}
