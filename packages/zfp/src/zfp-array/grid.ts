import { contiguousStride, countValues } from "@scicodecs/core/internal";

/** A box of values, or of blocks. */
export interface Box {
  start: readonly number[];
  shape: readonly number[];
}

function between(start: readonly number[], end: readonly number[]): Box {
  return { start, shape: end.map((at, axis) => Math.max(at - start[axis], 0)) };
}

function endOf({ start, shape }: Box): number[] {
  return start.map((at, axis) => at + shape[axis]);
}

export function intersection(a: Box, b: Box): Box {
  const end = endOf(b);
  return between(
    a.start.map((at, axis) => Math.max(at, b.start[axis])),
    endOf(a).map((at, axis) => Math.min(at, end[axis])),
  );
}

/** Where `inner` starts, counted from the start of `outer`. */
export function offsetWithin(outer: Box, inner: Box): number[] {
  return inner.start.map((at, axis) => at - outer.start[axis]);
}

/** What is left of `outer` without `inner`, which lies inside it, as boxes that do not overlap. */
export function shellOf(outer: Box, inner: Box): Box[] {
  if (countValues(inner.shape) === 0) return [outer];
  const [start, end, innerEnd] = [[...outer.start], endOf(outer), endOf(inner)];
  return start.flatMap((_, axis) => {
    const before = between([...start], end.with(axis, inner.start[axis]));
    const after = between(start.with(axis, innerEnd[axis]), end);
    start[axis] = inner.start[axis];
    end[axis] = innerEnd[axis];
    return [before, after];
  });
}

/** How an array divides into blocks, which are numbered in stream order. */
export class BlockGrid {
  /** The number of blocks along each axis. */
  readonly extents: readonly number[];
  readonly count: number;
  /** The values in a block, padding included. */
  readonly blockSize: number;
  readonly #steps: readonly number[];

  constructor(readonly shape: readonly number[]) {
    this.extents = shape.map((extent) => Math.ceil(extent / 4));
    this.count = countValues(this.extents);
    this.blockSize = 4 ** shape.length;
    this.#steps = contiguousStride(this.extents);
  }

  blockOf(index: readonly number[]): number {
    let block = 0;
    for (let axis = 0; axis < index.length; axis++) {
      block += Math.floor(index[axis] / 4) * this.#steps[axis];
    }
    return block;
  }

  /** The C-order position of an index inside its block. */
  positionOf(index: readonly number[]): number {
    let position = 0;
    for (let axis = 0; axis < index.length; axis++) position = 4 * position + (index[axis] & 3);
    return position;
  }

  /** The index of a block's first value along an axis. */
  originAlong(block: number, axis: number): number {
    return 4 * (Math.floor(block / this.#steps[axis]) % this.extents[axis]);
  }

  /** The blocks that a region touches. */
  blocksAround(region: Box): Box {
    return between(
      region.start.map((at) => Math.floor(at / 4)),
      endOf(region).map((at) => Math.ceil(at / 4)),
    );
  }

  /** The blocks that have all of their values in a region. */
  blocksInside(region: Box): Box {
    return between(
      region.start.map((at) => Math.ceil(at / 4)),
      endOf(region).map((at, axis) =>
        at === this.shape[axis] ? this.extents[axis] : Math.floor(at / 4),
      ),
    );
  }

  /** The values of some blocks, up to the edges of the array. */
  valuesOf(blocks: Box): Box {
    return between(
      blocks.start.map((at) => 4 * at),
      endOf(blocks).map((at, axis) => Math.min(4 * at, this.shape[axis])),
    );
  }

  contains({ start, shape }: Box, block: number): boolean {
    return start.every((first, axis) => {
      const at = this.originAlong(block, axis) / 4;
      return at >= first && at < first + shape[axis];
    });
  }

  /** Visits a box of blocks in stream order, as runs of consecutive ones. */
  forEachRun({ start, shape }: Box, visit: (first: number, count: number) => void): void {
    if (countValues(shape) === 0) return;
    let inner = shape.length - 1;
    while (inner > 0 && shape[inner] === this.extents[inner]) inner--;
    const walk = (axis: number, base: number): void => {
      const step = this.#steps[axis];
      const first = base + start[axis] * step;
      if (axis === inner) visit(first, shape[axis] * step);
      else for (let i = 0; i < shape[axis]; i++) walk(axis + 1, first + i * step);
    };
    walk(0, 0);
  }

  list(blocks: Box): number[] {
    const numbers: number[] = [];
    this.forEachRun(blocks, (first, count) => {
      for (let block = first; block < first + count; block++) numbers.push(block);
    });
    return numbers;
  }

  /** The shape of an array in whose C order this many blocks follow each other whole. */
  stackShape(count: number): number[] {
    return this.shape.map((_, axis) => (axis === 0 ? 4 * count : 4));
  }
}
