import type { TypedArray } from "@scicodecs/core";
import { allocate, sameShape } from "@scicodecs/core/internal";
import { type StreamSet, streamLengthOf } from "@scicodecs/format/internal";
import { decodeRow } from "./decode-streams.js";

export function sameValues(a: TypedArray, b: TypedArray): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** Streams are decoded only where their bytes or scales differ, as they do between encoders. */
export function holdSameValues(a: StreamSet, b: StreamSet): boolean {
  if (a.dataType !== b.dataType || !sameShape(a.shape, b.shape)) return false;
  let rows: TypedArray[] | undefined;
  return a.streams.every((stream, at) => {
    const sameScale = a.offsets?.[at] === b.offsets?.[at] && a.gains?.[at] === b.gains?.[at];
    if (sameScale && sameValues(stream, b.streams[at])) return true;
    rows ??= [a, b].map(({ dataType, shape }) => allocate(dataType, streamLengthOf(shape)));
    decodeRow(a, at, rows[0]);
    decodeRow(b, at, rows[1]);
    return sameValues(rows[0], rows[1]);
  });
}
