import {
  allocate,
  countValues,
  type DataType,
  type TypedArray,
  type Words,
  wordsOf,
} from "@scicodecs/core/internal";
import type { BlockGrid, Box } from "./grid.js";

const FIRST_SLOTS = 16;

/** The values of whole blocks, each in a numbered slot. */
export class Slots {
  readonly values: TypedArray;
  readonly words: Words;
  readonly wordsPerBlock: number;

  constructor(
    dataType: DataType,
    readonly blockSize: number,
    readonly count: number,
  ) {
    this.values = allocate(dataType, count * blockSize);
    this.words = wordsOf(this.values);
    this.wordsPerBlock = (blockSize * this.values.BYTES_PER_ELEMENT) / this.words.BYTES_PER_ELEMENT;
  }

  view(slot: number, count = 1): TypedArray {
    return this.values.subarray(slot * this.blockSize, (slot + count) * this.blockSize);
  }

  copy(slot: number, source: Slots, from: number): void {
    const { words, wordsPerBlock } = this;
    const [to, first] = [slot * wordsPerBlock, from * wordsPerBlock];
    words.set(source.words.subarray(first, first + wordsPerBlock), to);
  }
}

/** Up to `capacity` decoded blocks, in the order in which they came. It grows as it fills. */
export class BlockCache {
  /** Replaced when `add` needs more room. */
  slots: Slots;
  readonly #slotOf = new Map<number, number>();
  readonly #free: number[] = [];

  constructor(
    private readonly dataType: DataType,
    private readonly grid: BlockGrid,
    readonly capacity: number,
  ) {
    this.slots = new Slots(dataType, grid.blockSize, 0);
  }

  get size(): number {
    return this.#slotOf.size;
  }

  find(block: number): number | undefined {
    return this.#slotOf.get(block);
  }

  /** Gives a slot to a block that has none. The cache must not be full. */
  add(block: number): number {
    const slot = this.#free.pop() ?? this.size;
    if (slot === this.slots.count) {
      const count = Math.min(Math.max(2 * slot, FIRST_SLOTS), this.capacity);
      const grown = new Slots(this.dataType, this.grid.blockSize, count);
      grown.words.set(this.slots.words);
      this.slots = grown;
    }
    this.#slotOf.set(block, slot);
    return slot;
  }

  remove(block: number): void {
    const slot = this.#slotOf.get(block);
    if (slot === undefined) return;
    this.#slotOf.delete(block);
    this.#free.push(slot);
  }

  oldest(count: number): number[] {
    const blocks: number[] = [];
    for (const block of this.#slotOf.keys()) if (blocks.push(block) >= count) break;
    return blocks;
  }

  /** The blocks of a box that are here. */
  within(box: Box): number[] {
    return countValues(box.shape) <= this.size
      ? this.grid.list(box).filter((block) => this.#slotOf.has(block))
      : [...this.#slotOf.keys()].filter((block) => this.grid.contains(box, block));
  }
}
