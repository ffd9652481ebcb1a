// Copies within single blocks, for which the setup of a general strided copy would cost too much.
import { type StridedArray, type Words, wordsOf } from "@scicodecs/core/internal";
import type { Slots } from "./block-cache.js";
import type { BlockGrid } from "./grid.js";

/** A caller's array, laid over the blocks from index `start` on. Every rank is treated as 4-D. */
export class RegionView {
  readonly #words: Words;
  readonly #width: number;
  readonly #steps = [0, 0, 0, 0];
  // The part of the current block that is in the region.
  readonly #first = [0, 0, 0, 0];
  readonly #end = [1, 1, 1, 1];

  constructor(
    private readonly grid: BlockGrid,
    private readonly start: readonly number[],
    private readonly array: StridedArray,
  ) {
    this.#words = wordsOf(array.data);
    this.#width = array.data.BYTES_PER_ELEMENT / this.#words.BYTES_PER_ELEMENT;
    for (const [axis, step] of array.stride.entries()) {
      this.#steps[4 - start.length + axis] = step * this.#width;
    }
  }

  /** Copies the values that a block and the region share, in either direction. */
  copy(direction: "from block" | "to block", block: number, slots: Slots, slot: number): void {
    const origin = this.#select(block);
    const [region, values, width] = [this.#words, slots.words, this.#width];
    const [first, end, steps] = [this.#first, this.#end, this.#steps];
    const toBlock = direction === "to block";
    for (let w = first[0]; w < end[0]; w++) {
      for (let z = first[1]; z < end[1]; z++) {
        for (let y = first[2]; y < end[2]; y++) {
          const row = origin + w * steps[0] + z * steps[1] + y * steps[2];
          const blockRow = slot * slots.wordsPerBlock + (64 * w + 16 * z + 4 * y) * width;
          for (let x = first[3]; x < end[3]; x++) {
            const inRegion = row + x * steps[3];
            const inBlock = blockRow + x * width;
            for (let word = 0; word < width; word++) {
              if (toBlock) values[inBlock + word] = region[inRegion + word];
              else region[inRegion + word] = values[inBlock + word];
            }
          }
        }
      }
    }
  }

  /** Returns the word of the region at which the block's first value would be. */
  #select(block: number): number {
    const rank = this.start.length;
    let origin = 0;
    for (let axis = 0, padded = 4 - rank; axis < rank; axis++, padded++) {
      const offset = this.grid.originAlong(block, axis) - this.start[axis];
      this.#first[padded] = Math.max(-offset, 0);
      this.#end[padded] = Math.min(this.array.shape[axis] - offset, 4);
      origin += offset * this.#steps[padded];
    }
    return origin;
  }
}

/** Fills what a block has beyond the array's edges as the format does: aaaa, abba or abca. */
export function padBlock(grid: BlockGrid, block: number, slots: Slots, slot: number): void {
  const { shape, blockSize } = grid;
  for (let axis = 0, step = blockSize / 4; axis < shape.length; axis++, step /= 4) {
    const count = shape[axis] - grid.originAlong(block, axis);
    if (count >= 4) continue;
    const values = slots.view(slot);
    for (let position = 0; position < blockSize; position++) {
      const at = Math.floor(position / step) & 3;
      const source = at === 2 ? count - 1 : 0;
      if (at >= count) values[position] = values[position + (source - at) * step];
    }
  }
}
