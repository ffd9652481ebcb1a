import {
  CodecError,
  checkArray,
  checkBoolean,
  checkBytes,
  checkChoice,
  checkCounts,
  checkInteger,
  checkOptions,
  contiguousStride,
  countValues,
  type DataType,
  type Fields,
  invalidField,
  type NdArray,
  outputArray,
  type StridedArray,
  show,
  type TypedArray,
} from "@scicodecs/core/internal";
import { MODE_KEYS, type ZfpMode } from "../mode.js";
import { modeOf } from "../params.js";
import { type BlockStore, isWritable } from "./block-store.js";
import { CachedBlocks } from "./cached-blocks.js";
import { readRegion, writeRegion } from "./regions.js";
import { encodedStore, filledStore, loadedStore } from "./sources.js";
import type {
  ZfpArrayCreateOptions,
  ZfpArrayLoadOptions,
  ZfpArrayOptions,
  ZfpArrayReadOptions,
  ZfpArraySaveOptions,
  ZfpArrayStats,
} from "./types.js";
import { valueCheck } from "./values.js";

function checkArrayOptions(options: unknown, keys: readonly string[]): Fields {
  const fields = checkOptions(options, "the ZfpArray options", [...keys, "cacheBytes"]);
  if (fields.cacheBytes !== undefined) checkInteger(fields.cacheBytes, "cacheBytes", 0);
  return fields;
}

function checkIndex(index: readonly number[], shape: readonly number[]): void {
  let isValid = Array.isArray(index) && index.length === shape.length;
  for (let axis = 0; isValid && axis < shape.length; axis++) {
    isValid = Number.isInteger(index[axis]) && index[axis] >= 0 && index[axis] < shape[axis];
  }
  if (!isValid)
    throw invalidField("index", `an array of integers inside shape ${show(shape)}`, index);
}

/** Returns the region's start. */
function checkRegion(start: unknown, extents: number[], shape: readonly number[]): number[] {
  const first = checkCounts(start, "start");
  const hasRank = first.length === shape.length && extents.length === shape.length;
  if (hasRank && first.every((at, axis) => at + extents[axis] <= shape[axis])) return first;
  throw new CodecError(
    "invalid_config",
    `a region of shape ${show(extents)} at ${show(first)} is not inside shape ${show(shape)}`,
  );
}

/**
 * An array that stays compressed, and decodes only the blocks that are asked for. At a fixed rate
 * it can be changed. A value that is set may read back exactly until its block is next coded.
 */
export class ZfpArray<D extends DataType = DataType> {
  /** The extent of each axis, in C order. */
  readonly shape: readonly number[];
  /** The type of the values. */
  readonly dataType: D;
  /** The mode as the header has it: a rate in whole bits a block, a tolerance as a power of two. */
  readonly mode: ZfpMode;
  /** Whether `set` and `setRegion` work, which they do at a fixed rate. */
  readonly writable: boolean;
  readonly #store: BlockStore;
  readonly #blocks: CachedBlocks;
  readonly #checkValue: (value: unknown) => number | bigint;

  private constructor(store: BlockStore, { cacheBytes }: Fields) {
    this.shape = Object.freeze([...store.grid.shape]);
    this.dataType = store.dataType as D;
    this.mode = modeOf(store.params, this.shape.length);
    this.writable = isWritable(store.params, store.dataType);
    this.#store = store;
    this.#blocks = new CachedBlocks(store, cacheBytes as number | undefined);
    this.#checkValue = valueCheck(store.dataType);
  }

  /** A new array at a fixed rate, which never exists uncompressed. */
  static create<D extends DataType>(options: ZfpArrayCreateOptions<D>): ZfpArray<D> {
    const fields = checkArrayOptions(options, ["shape", "dataType", "fillValue", ...MODE_KEYS]);
    return new ZfpArray(filledStore(fields), fields);
  }

  /** Compresses an array as `zfp.compress` does. */
  static from<D extends DataType>(array: NdArray<D>, options?: ZfpArrayOptions): ZfpArray<D> {
    const fields = checkArrayOptions(options, MODE_KEYS);
    return new ZfpArray(encodedStore(checkArray(array), fields), fields);
  }

  /** Opens the zfp stream at the start of some bytes, which are never changed. */
  static fromBytes<D extends DataType = DataType>(
    bytes: Uint8Array | ArrayBuffer,
    options?: ZfpArrayLoadOptions<D>,
  ): ZfpArray<D> {
    const keys = ["dataType", "shape", "mode", "header", "copy", ...MODE_KEYS];
    const fields = checkArrayOptions(options, keys);
    return new ZfpArray(loadedStore(checkBytes(bytes), fields), fields);
  }

  /** The memory that the compressed blocks and their index take. */
  get byteLength(): number {
    return this.#store.byteLength;
  }

  /** Counts of the blocks coded so far, and the state of the cache. */
  get stats(): ZfpArrayStats {
    const { blocksDecoded, blocksEncoded } = this.#store;
    const { clean, pending } = this.#blocks;
    const cacheBytes = clean.slots.values.byteLength + pending.slots.values.byteLength;
    return { blocksDecoded, blocksEncoded, pendingBlocks: pending.size, cacheBytes };
  }

  /** The value at an index, which has an integer for each axis. */
  get(index: readonly number[]): TypedArray<D>[number] {
    const { grid } = this.#store;
    checkIndex(index, grid.shape);
    return this.#blocks.get(grid.blockOf(index), grid.positionOf(index));
  }

  /** Changes one value. If zfp cannot hold it, this throws and changes nothing. */
  set(index: readonly number[], value: number | bigint): void {
    const { grid } = this.#store;
    this.#checkWritable();
    checkIndex(index, grid.shape);
    this.#blocks.set(grid.blockOf(index), grid.positionOf(index), this.#checkValue(value));
  }

  /** The box of `shape` values from index `start` on, in C order. */
  getRegion(
    start: readonly number[],
    shape: readonly number[],
    options?: ZfpArrayReadOptions<D>,
  ): StridedArray<D> {
    const { out } = checkOptions(options, "the ZfpArray options", ["out"]);
    const extents = checkCounts(shape, "shape");
    const first = checkRegion(start, extents, this.shape);
    const data = outputArray(out, this.dataType, countValues(extents));
    const region = { data, shape: extents, stride: contiguousStride(extents) };
    if (data.length > 0) readRegion(this.#blocks, first, region);
    return region;
  }

  /** Copies an array in, from index `start` on. If zfp cannot hold a value, nothing changes. */
  setRegion(start: readonly number[], array: NdArray<D>): void {
    this.#checkWritable();
    const source = checkArray(array);
    const first = checkRegion(start, source.shape, this.shape);
    if (source.dataType !== this.dataType) {
      throw new CodecError(
        "unsupported_data",
        `the region holds ${source.dataType}, but the array holds ${this.dataType}; convert it first`,
      );
    }
    if (countValues(source.shape) > 0) writeRegion(this.#blocks, first, source);
  }

  /** All of the values, in C order. */
  toArray(options?: ZfpArrayReadOptions<D>): StridedArray<D> {
    const start = this.shape.map(() => 0);
    return this.getRegion(start, this.shape, options);
  }

  /** Codes every pending change. From then on, reads give what decompressing `toBytes()` gives. */
  flush(): void {
    this.#blocks.flush();
  }

  /** Flushes, and returns a copy of the array as an ordinary zfp stream. */
  toBytes(options?: ZfpArraySaveOptions): Uint8Array {
    const fields = checkOptions(options, "the ZfpArray options", ["header", "wordBits"]);
    const header = checkBoolean(fields.header ?? true, "header");
    const wordBits = checkChoice(fields.wordBits ?? 64, "wordBits", [8, 64]);
    this.flush();
    return this.#store.toBytes(header, wordBits);
  }

  #checkWritable(): void {
    if (this.writable) return;
    throw new CodecError(
      "invalid_config",
      `a ZfpArray in mode ${JSON.stringify(this.mode)} is read-only; ` +
        "make one that can be changed with ZfpArray.from(array.toArray(), { rate })",
    );
  }
}
