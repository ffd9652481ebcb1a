// An array goes through the kernel in slabs, so that wasm memory does not grow with it.
import type { DataType } from "@scicodecs/core/internal";
import { blockSizeOf, countBlocks, streamBitsOf } from "../field.js";
import type { ZfpParams } from "../mode.js";
import { blockPrefixBits, usesReversibleCoder } from "../params.js";

/** Small enough to stay in the L2 cache between being copied and being coded. */
export const SLAB_BYTES = 256 * 1024;

/** A box of the array whose blocks are consecutive in the stream. */
export interface Slab {
  start: number[];
  shape: number[];
  firstBlock: number;
  blocks: number;
}

/** The most bits that a block can take, whatever its bits say. */
export function longestBlockBits(dataType: DataType, rank: number, params: ZfpParams): number {
  const prefix = blockPrefixBits(dataType, usesReversibleCoder(params));
  // The flags of all planes together take no more than one further plane.
  const uncut = prefix + (streamBitsOf(dataType) + 1) * blockSizeOf(rank);
  return Math.max(
    params.minbits,
    params.maxbits < prefix ? uncut : Math.min(params.maxbits, uncut),
  );
}

/** The shape of the largest slab: whole along the last axes, and one block thick along the first. */
function fullSlabShape(shape: readonly number[], mostBlocks: number): number[] {
  const extents = [...shape];
  for (let axis = shape.length - 1, room = mostBlocks; axis >= 0; axis--) {
    const blocks = Math.min(Math.ceil(shape[axis] / 4), room);
    extents[axis] = 4 * blocks;
    room = Math.floor(room / blocks);
  }
  return extents;
}

/** Calls `visit` for each slab in stream order. `shape` has at least one axis. */
export function forEachSlab(
  dataType: DataType,
  shape: readonly number[],
  blockBits: number,
  visit: (slab: Slab) => void,
): void {
  const total = countBlocks(shape);
  const blockBytes = (blockSizeOf(shape.length) * streamBitsOf(dataType)) / 8;
  const mostBlocks = Math.floor(SLAB_BYTES / Math.max(blockBytes, blockBits / 16));
  const start = shape.map(() => 0);
  if (total > 0 && total <= mostBlocks) {
    visit({ start, shape: shape.slice(), firstBlock: 0, blocks: total });
    return;
  }
  const full = fullSlabShape(shape, mostBlocks);
  for (let firstBlock = 0; firstBlock < total; ) {
    const extents = full.map((extent, axis) => Math.min(extent, shape[axis] - start[axis]));
    const blocks = countBlocks(extents);
    visit({ start, shape: extents, firstBlock, blocks });
    firstBlock += blocks;
    for (let axis = shape.length - 1; axis >= 0; axis--) {
      start[axis] += full[axis];
      if (start[axis] < shape[axis]) break;
      start[axis] = 0;
    }
  }
}
