import type { DataType, TypedArray } from "@scicodecs/core";
import { allocate, bytesOf, concatBytes } from "@scicodecs/core/internal";
import { countHoles, type Mask } from "./holes.js";
import { decodePositions, encodePositions } from "./positions.js";
import { damagedMask, MaskReader, MaskWriter } from "./varint.js";

function encodeValueRuns(values: TypedArray): Uint8Array {
  const writer = new MaskWriter();
  const bytes = bytesOf(values);
  const width = values.BYTES_PER_ELEMENT;
  for (let start = 0; start < bytes.length; ) {
    // Bytes are compared, since NaNs differ only in their bits.
    let end = start + width;
    while (end < bytes.length && bytes[end] === bytes[end - width]) end++;
    const repeats = Math.floor((end - start) / width);
    writer.varint(repeats);
    for (let i = 0; i < width; i++) writer.byte(bytes[start + i]);
    start += repeats * width;
  }
  return writer.finish();
}

function decodeValueRuns(reader: MaskReader, dataType: DataType, count: number): TypedArray {
  const values = allocate(dataType, count);
  const bytes = bytesOf(values);
  const width = values.BYTES_PER_ELEMENT;
  for (let start = 0; start < bytes.length; ) {
    const end = start + reader.varint() * width;
    if (end === start || end > bytes.length) throw damagedMask(`it needs ${count} values`);
    bytes.set(reader.bytes(width), start);
    for (let filled = width; start + filled < end; filled *= 2) {
      bytes.copyWithin(start + filled, start, Math.min(start + filled, end - filled));
    }
    start = end;
  }
  return values;
}

/** The bytes of docs/mask.md. They have no checksum: whatever holds them adds one. */
export function encodeMask(mask: Mask, shape: readonly number[]): Uint8Array {
  return concatBytes([encodePositions(mask.holes, shape), encodeValueRuns(mask.values)]);
}

/** Reads the mask of a chunk of `count` values. `bytes` must hold it and nothing else. */
export function decodeMask(bytes: Uint8Array, dataType: DataType, count: number): Mask {
  const reader = new MaskReader(bytes);
  const holes = decodePositions(reader, count);
  const values = decodeValueRuns(reader, dataType, countHoles(holes));
  if (!reader.done) throw damagedMask("bytes are left over");
  return { holes, values };
}
