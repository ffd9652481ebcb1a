// A row longer than a slab takes two passes, since each piece of its values is in every plane.
import { type Buffers, SLAB_BYTES } from "./kernel.js";
import type { RowLayout } from "./layout.js";

/** Puts the plain bytes that predict a piece in front of `planes`, and gives their number. */
function loadHistory(
  { kernel, planes }: Buffers,
  plain: Uint8Array,
  start: number,
  step: number,
): number {
  const near = Math.min(step, SLAB_BYTES);
  const history = plain.subarray(Math.max(0, start - step), Math.max(0, start - step + near));
  kernel.bytes.fill(0, planes - near, planes - history.length);
  kernel.bytes.set(history, planes - history.length);
  return near;
}

/** `plain` is scratch of the row's length. */
export function encodeLongRow(
  buffers: Buffers,
  values: Uint8Array,
  coded: Uint8Array,
  plain: Uint8Array,
  { count, width, step }: RowLayout,
): void {
  const { kernel, input, output, planes } = buffers;
  for (let first = 0; first < count; first += SLAB_BYTES / width) {
    const piece = Math.min(SLAB_BYTES / width, count - first);
    kernel.bytes.set(values.subarray(first * width, (first + piece) * width), input);
    kernel.exports.split(input, output, piece, width);
    for (let plane = 0, at = output; plane < width; plane++, at += piece) {
      plain.set(kernel.bytes.subarray(at, at + piece), plane * count + first);
    }
  }
  for (let start = 0; start < plain.length; start += SLAB_BYTES) {
    const piece = plain.subarray(start, start + SLAB_BYTES);
    kernel.bytes.set(piece, planes);
    kernel.exports.subtract(planes, output, piece.length, loadHistory(buffers, plain, start, step));
    coded.set(kernel.bytes.subarray(output, output + piece.length), start);
  }
}

export function decodeLongRow(
  buffers: Buffers,
  coded: Uint8Array,
  values: Uint8Array,
  plain: Uint8Array,
  { count, width, step }: RowLayout,
): void {
  const { kernel, input, output, planes } = buffers;
  for (let start = 0; start < plain.length; start += SLAB_BYTES) {
    const piece = coded.subarray(start, start + SLAB_BYTES);
    kernel.bytes.set(piece, input);
    const near = loadHistory(buffers, plain, start, step);
    kernel.exports.accumulate(input, planes, piece.length, near);
    plain.set(kernel.bytes.subarray(planes, planes + piece.length), start);
  }
  for (let first = 0; first < count; first += SLAB_BYTES / width) {
    const piece = Math.min(SLAB_BYTES / width, count - first);
    for (let plane = 0, at = first; plane < width; plane++, at += count) {
      kernel.bytes.set(plain.subarray(at, at + piece), input + plane * piece);
    }
    kernel.exports.merge(input, output, piece, width);
    values.set(kernel.bytes.subarray(output, output + piece * width), first * width);
  }
}
