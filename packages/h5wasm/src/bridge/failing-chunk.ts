/** A hyperslab: along each axis, `count` indices from `offset`, `stride` apart. */
export interface Selection {
  offset: number[];
  count: number[];
  stride: number[];
}

/** Cuts a selection in two at a chunk boundary, unless it lies within one chunk. */
function halve(selection: Selection, chunks: number[]): [Selection, Selection] | undefined {
  const { offset, count, stride } = selection;
  for (const [axis, extent] of chunks.entries()) {
    const first = Math.floor(offset[axis] / extent);
    const last = Math.floor((offset[axis] + (count[axis] - 1) * stride[axis]) / extent);
    if (last <= first) continue;
    const boundary = Math.ceil((first + last) / 2) * extent;
    const before = Math.ceil((boundary - offset[axis]) / stride[axis]);
    return [
      { ...selection, count: count.with(axis, before) },
      {
        offset: offset.with(axis, offset[axis] + before * stride[axis]),
        count: count.with(axis, count[axis] - before),
        stride,
      },
    ];
  }
  return undefined;
}

/**
 * The first chunk to blame for a read that failed with `error`, and that chunk's own error. HDF5
 * does not say which it is, so halves of the selection are read until one chunk is left.
 */
export function findFailingChunk<Failure>(
  selection: Selection,
  chunks: number[],
  error: Failure | undefined,
  attempt: (part: Selection) => Failure | undefined,
): { origin: number[]; error: Failure } | undefined {
  const halves = halve(selection, chunks);
  if (halves) {
    const inFirst = attempt(halves[0]);
    return findFailingChunk(halves[inFirst ? 0 : 1], chunks, inFirst, attempt);
  }
  const own = error ?? attempt(selection);
  const origin = selection.offset.map((index, axis) => index - (index % chunks[axis]));
  return own ? { origin, error: own } : undefined;
}
