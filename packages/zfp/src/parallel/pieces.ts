import { contiguousStride, countValues, type DataType } from "@scicodecs/core/internal";
import { countBlocks } from "../field.js";
import type { ZfpParams } from "../mode.js";
import { forEachSlab, longestBlockBits, type Slab } from "../stream/slabs.js";

/** A piece is long enough to outweigh its messages, and short enough to stay in the CPU's caches. */
const SLABS_PER_PIECE = 8;

function fullSlabShape(dataType: DataType, shape: number[], params: ZfpParams): number[] {
  let first: number[] | undefined;
  forEachSlab(dataType, shape, longestBlockBits(dataType, shape.length, params), (slab) => {
    first ??= slab.shape;
  });
  return first ?? shape;
}

/**
 * Cuts an array of at least one axis into boxes whose blocks are consecutive in the
 * stream. Each is made of whole slabs, so a worker meets a fault just as one thread would.
 */
export function piecesOf(dataType: DataType, shape: number[], params: ZfpParams): Slab[] {
  if (countValues(shape) === 0) return [];
  const full = [...fullSlabShape(dataType, shape, params)];
  for (let axis = shape.length - 1, room = SLABS_PER_PIECE; axis >= 0; axis--) {
    const slabs = Math.min(Math.ceil(shape[axis] / full[axis]), room);
    full[axis] *= slabs;
    room = Math.floor(room / slabs);
  }
  const counts = shape.map((extent, axis) => Math.ceil(extent / full[axis]));
  const steps = contiguousStride(counts);
  let blocksSoFar = 0;
  return Array.from({ length: countValues(counts) }, (_, piece) => {
    const start = full.map(
      (extent, axis) => extent * (Math.floor(piece / steps[axis]) % counts[axis]),
    );
    const extents = full.map((extent, axis) => Math.min(extent, shape[axis] - start[axis]));
    const [firstBlock, blocks] = [blocksSoFar, countBlocks(extents)];
    blocksSoFar += blocks;
    return { start, shape: extents, firstBlock, blocks };
  });
}
