import type { TypedArray } from "@scicodecs/core";
import { type Scales, type StreamSet, streamLengthOf } from "@scicodecs/format/internal";
import { decodeStream, type Quantisation } from "../stream/index.js";
import { ResultRows } from "./result-rows.js";
import type { Selection } from "./selection.js";
import { inStream } from "./stream-context.js";

export function quantisationAt({ offsets, gains }: Scales, at: number): Quantisation | undefined {
  return offsets && gains && { offset: offsets[at], gain: gains[at] };
}

/** Fills `out` from one stream. Errors name it as `index`, for a set that is part of an array. */
export function decodeRow(
  set: StreamSet,
  at: number,
  out: TypedArray,
  start = 0,
  index = at,
): void {
  if (out.length === 0) return;
  const { shape, streams } = set;
  const quantisation = quantisationAt(set, at);
  const options = { streamLength: streamLengthOf(shape), start, quantisation };
  inStream(index, shape, () => decodeStream(streams[at], out, options));
}

export function decodeSelection(set: StreamSet, selection: Selection, out?: unknown): TypedArray {
  const rows = new ResultRows(set.dataType, selection, out);
  selection.streams.forEach((index, row) => {
    rows.fill(row, (samples) => decodeRow(set, index, samples, selection.start));
  });
  return rows.data;
}

/** The scales of some streams, none of them twice. */
export function pickScales({ offsets, gains }: Scales, indices: readonly number[]): Scales {
  if (!offsets || !gains) return {};
  const pick = (column: Float32Array | Float64Array): Float32Array | Float64Array =>
    column.slice(0, indices.length).map((_, row) => column[indices[row]]);
  return { offsets: pick(offsets), gains: pick(gains) };
}
