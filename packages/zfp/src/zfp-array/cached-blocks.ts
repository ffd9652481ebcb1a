import { bytesPerValue } from "@scicodecs/core/internal";
import { BlockCache, Slots } from "./block-cache.js";
import { padBlock } from "./block-copy.js";
import type { BlockStore } from "./block-store.js";
import { blockAsArray, checkBlock } from "./values.js";

/** About what a cache's map spends on each block. */
const ENTRY_BYTES = 48;
/** Well below the most entries that a `Map` can have. */
const MOST_BLOCKS = 2 ** 22;
const DEFAULT_BYTES = { least: 2 ** 20, most: 2 ** 26 };
/** Lists of blocks go through the kernel this many values at a time. */
const BATCH_VALUES = 2 ** 14;
/** A full cache drops this share of its blocks at once, which spreads the cost of a kernel call. */
const EVICTED_SHARE = 1 / 8;

/** How many blocks each of the two caches may hold. */
function capacityOf({ grid, dataType }: BlockStore, cacheBytes: number | undefined): number {
  const pairBytes = 2 * (grid.blockSize * bytesPerValue(dataType) + ENTRY_BYTES);
  // With room for a layer, a pass over the planes along any axis codes each block once.
  const layer = grid.count / Math.min(...grid.extents);
  const wanted = Math.ceil(layer / (1 - 2 * EVICTED_SHARE)) * pairBytes;
  const bytes = cacheBytes ?? Math.min(Math.max(wanted, DEFAULT_BYTES.least), DEFAULT_BYTES.most);
  return Math.max(Math.min(Math.floor(bytes / pairBytes), grid.count, MOST_BLOCKS), 1);
}

/** The blocks of a store behind two caches, so that reading never makes a change lose precision. */
export class CachedBlocks {
  /** Blocks as the store has them. */
  readonly clean: BlockCache;
  /** Changed blocks, each of which the encoder is known to accept. None of them is in `clean`. */
  readonly pending: BlockCache;
  /** The pending blocks that must be checked again at every change. */
  readonly #delicate = new Set<number>();
  readonly #batch: Slots;
  readonly #edited: Slots;
  #afterLastMiss = -1;
  #readAhead = 1;

  constructor(
    readonly store: BlockStore,
    cacheBytes: number | undefined,
  ) {
    const { dataType, grid } = store;
    const capacity = capacityOf(store, cacheBytes);
    this.clean = new BlockCache(dataType, grid, capacity);
    this.pending = new BlockCache(dataType, grid, capacity);
    const batchBlocks = Math.min(BATCH_VALUES / grid.blockSize, grid.count);
    this.#batch = new Slots(dataType, grid.blockSize, batchBlocks);
    this.#edited = new Slots(dataType, grid.blockSize, 1);
  }

  get(block: number, position: number): number | bigint {
    const { blockSize } = this.store.grid;
    const changed = this.pending.size > 0 ? this.pending.find(block) : undefined;
    if (changed !== undefined) return this.pending.slots.values[changed * blockSize + position];
    const slot = this.clean.find(block) ?? this.#load(block);
    return this.clean.slots.values[slot * blockSize + position];
  }

  set(block: number, position: number, value: number | bigint): void {
    const slot = this.pending.find(block);
    const isSafe = value < this.store.safeMagnitude && value > -this.store.safeMagnitude;
    if (slot !== undefined && isSafe && !this.#delicate.has(block)) {
      this.pending.slots.values[slot * this.store.grid.blockSize + position] = value;
      return;
    }
    if (slot === undefined && this.clean.find(block) === undefined) this.#load(block);
    this.visit([block], (_, slots, from) => this.#edited.copy(0, slots, from));
    this.#edited.values[position] = value;
    this.put(block, this.#edited, 0, checkBlock(this.store, block, this.#edited, 0));
  }

  /** Shows each block's present values, in any order. With `keep`, what is decoded is cached. */
  visit(
    blocks: readonly number[],
    show: (item: number, slots: Slots, slot: number) => void,
    keep = false,
  ): void {
    const missing: number[] = [];
    for (let item = 0; item < blocks.length; item++) {
      const cache = this.pending.find(blocks[item]) === undefined ? this.clean : this.pending;
      const slot = cache.find(blocks[item]);
      if (slot === undefined) missing.push(item);
      else show(item, cache.slots, slot);
    }
    for (const items of this.#inBatches(missing)) {
      const batch = items.map((item) => blocks[item]);
      this.store.readList(batch, this.#batch.view(0, batch.length));
      for (let slot = 0; slot < items.length; slot++) {
        show(items[slot], this.#batch, slot);
        if (keep) this.#remember(batch[slot], slot);
      }
    }
  }

  /** Makes a block pending, with values that have passed `checkBlock`, which gave `isSafe`. */
  put(block: number, slots: Slots, from: number, isSafe: boolean): void {
    const { pending } = this;
    this.store.own();
    let slot = pending.find(block);
    if (slot === undefined) {
      if (pending.size === pending.capacity) this.flush(pending.capacity * EVICTED_SHARE);
      slot = pending.add(block);
      this.clean.remove(block);
    }
    pending.slots.copy(slot, slots, from);
    if (isSafe) this.#delicate.delete(block);
    else this.#delicate.add(block);
  }

  /** Codes the oldest pending blocks. */
  flush(count: number = this.pending.size): void {
    const { pending, store } = this;
    const ordinary: number[] = [];
    for (const block of pending.oldest(count)) {
      if (!this.#delicate.has(block)) {
        ordinary.push(block);
        continue;
      }
      // Coded as it was checked: in a batch, the encoder would judge its padding too.
      const values = pending.slots.view(pending.find(block) as number);
      store.writeBox(...blockAsArray(store, block, values));
      this.forget(block);
    }
    for (const blocks of this.#inBatches(ordinary)) {
      blocks.forEach((block, slot) => {
        this.#batch.copy(slot, pending.slots, pending.find(block) as number);
        padBlock(store.grid, block, this.#batch, slot);
      });
      store.writeList(blocks, this.#batch.view(0, blocks.length));
      for (const block of blocks) this.forget(block);
    }
  }

  /** Drops a block that the store has a newer form of. */
  forget(block: number): void {
    this.clean.remove(block);
    this.pending.remove(block);
    this.#delicate.delete(block);
  }

  *#inBatches(items: number[]): Generator<number[]> {
    const { count } = this.#batch;
    for (let first = 0; first < items.length; first += count)
      yield items.slice(first, first + count);
  }

  #remember(block: number, from: number): void {
    const { clean } = this;
    if (clean.size === clean.capacity) {
      for (const old of clean.oldest(clean.capacity * EVICTED_SHARE)) clean.remove(old);
    }
    const slot = clean.add(block);
    clean.slots.copy(slot, this.#batch, from);
  }

  /** Caches a block. When misses follow each other along a row, it takes ever more at once. */
  #load(block: number): number {
    const rowLength = this.store.grid.extents.at(-1) as number;
    const most = Math.min(this.#batch.count, Math.ceil(this.clean.capacity * EVICTED_SHARE));
    this.#readAhead = block === this.#afterLastMiss ? Math.min(2 * this.#readAhead, most) : 1;
    const count = Math.min(this.#readAhead, rowLength - (block % rowLength));
    const blocks = Array.from({ length: count }, (_, i) => block + i);
    this.visit(blocks, () => {}, true);
    this.#afterLastMiss = block + count;
    return this.clean.find(block) as number;
  }
}
