import {
  allocate,
  type CheckedArray,
  contiguousStride,
  copyArray,
  countValues,
  isContiguous,
  type StridedArray,
  sameShape,
  subArray,
  type TypedArray,
} from "@scicodecs/core/internal";
import { forEachSlab, longestBlockBits } from "../stream/slabs.js";
import { Slots } from "./block-cache.js";
import { RegionView } from "./block-copy.js";
import type { BlockStore } from "./block-store.js";
import type { CachedBlocks } from "./cached-blocks.js";
import { type Box, intersection, offsetWithin, shellOf } from "./grid.js";
import { checkBlock } from "./values.js";

/** Larger regions pass the cache by: decoding slabs is about as fast as copying single blocks. */
const MOST_CACHED_BLOCKS = 128;

/** Decodes the blocks that a region crosses, a slab at a time, and keeps the region's part. */
function readStored(store: BlockStore, region: Box, target: StridedArray): void {
  const { grid, dataType, params } = store;
  const around = grid.valuesOf(grid.blocksAround(region));
  const blockBits = longestBlockBits(dataType, around.shape.length, params);
  let spare: TypedArray | undefined;
  forEachSlab(dataType, around.shape, blockBits, ({ start, shape }) => {
    const slab = { start: start.map((at, axis) => at + around.start[axis]), shape };
    const shared = intersection(slab, region);
    const part = subArray(target, offsetWithin(region, shared), shared.shape);
    const count = countValues(shape);
    if (sameShape(shared.shape, shape) && isContiguous(part)) {
      store.readBox(grid.blocksAround(slab), part.data.subarray(0, count));
      return;
    }
    if (!spare || spare.length < count) spare = allocate(dataType, count);
    const decoded = { data: spare.subarray(0, count), shape, stride: contiguousStride(shape) };
    store.readBox(grid.blocksAround(slab), decoded.data);
    copyArray(part, subArray(decoded, offsetWithin(slab, shared), shared.shape));
  });
}

export function readRegion(blocks: CachedBlocks, start: number[], target: StridedArray): void {
  const { store, clean, pending } = blocks;
  const region = { start, shape: target.shape };
  const around = store.grid.blocksAround(region);
  const isSmall = countValues(around.shape) <= Math.min(MOST_CACHED_BLOCKS, clean.capacity);
  if (!isSmall) readStored(store, region, target);
  const cached = isSmall ? store.grid.list(around) : pending.within(around);
  const view = new RegionView(store.grid, start, target);
  blocks.visit(
    cached,
    (item, slots, slot) => view.copy("from block", cached[item], slots, slot),
    true,
  );
}

/** Whole blocks are coded at once and the others become pending, but only if none is refused. */
export function writeRegion(blocks: CachedBlocks, start: number[], source: CheckedArray): void {
  const { store, clean, pending } = blocks;
  const { grid, dataType } = store;
  const region = { start, shape: source.shape };
  const inside = grid.blocksInside(region);

  const partial = shellOf(grid.blocksAround(region), inside).flatMap((box) => grid.list(box));
  const merged = new Slots(dataType, grid.blockSize, partial.length);
  blocks.visit(partial, (item, slots, slot) => merged.copy(item, slots, slot));
  const view = new RegionView(grid, start, source);
  const isSafe = partial.map((block, slot) => {
    view.copy("to block", block, merged, slot);
    return checkBlock(store, block, merged, slot);
  });

  if (countValues(inside.shape) > 0) {
    const whole = grid.valuesOf(inside);
    const values = subArray(source, offsetWithin(region, whole), whole.shape);
    store.writeBox(inside, { ...values, dataType });
    for (const block of [...clean.within(inside), ...pending.within(inside)]) blocks.forget(block);
  }
  for (const [slot, block] of partial.entries()) blocks.put(block, merged, slot, isSafe[slot]);
}
