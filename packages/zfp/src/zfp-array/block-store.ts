import {
  allocate,
  bytesPerValue,
  type CheckedArray,
  contiguousStride,
  countValues,
  type DataType,
  isFloatType,
  type TypedArray,
} from "@scicodecs/core/internal";
import { type BitString, formatHeader } from "../header.js";
import type { ZfpParams } from "../mode.js";
import { fixedBlockBits, usesReversibleCoder } from "../params.js";
import { copyBits, paddedBytes, type WordBits } from "../stream/bits.js";
import { decodeStream, type StreamLayout } from "../stream/decode.js";
import { encodeBlocks } from "../stream/encode.js";
import { longestBlockBits } from "../stream/slabs.js";
import { BitBuffer, type Extents } from "./bit-buffer.js";
import { type BlockIndex, indexStream } from "./block-index.js";
import { BlockGrid, type Box } from "./grid.js";

/** Some blocks, as runs of consecutive ones. */
type Runs = (visit: (first: number, count: number) => void) => void;

function runsOf(blocks: readonly number[]): Runs {
  return (visit) => {
    for (let from = 0, to = 1; from < blocks.length; from = to++) {
      while (to < blocks.length && blocks[to] === blocks[to - 1] + 1) to++;
      visit(blocks[from], to - from);
    }
  };
}

/** The encoder takes any block whose values all lie strictly between ± this. */
function safeMagnitudeOf(dataType: DataType): number {
  const bits = 8 * bytesPerValue(dataType);
  if (isFloatType(dataType)) return 2 ** (bits === 16 ? 14 : bits === 32 ? 126 : 1022);
  return bits < 32 ? Number.POSITIVE_INFINITY : 2 ** (bits - 2);
}

export function isWritable(params: ZfpParams, dataType: DataType): boolean {
  return fixedBlockBits(params, dataType) !== undefined && !usesReversibleCoder(params);
}

/**
 * The compressed blocks of an array. No block depends on another, so the bits of any blocks,
 * put end to end, are the stream of a smaller array, and the kernel codes them in one call.
 */
export class BlockStore {
  readonly grid: BlockGrid;
  readonly dataType: DataType;
  readonly params: ZfpParams;
  readonly safeMagnitude: number;
  blocksDecoded = 0;
  blocksEncoded = 0;
  readonly #index: BlockIndex;
  #stream: BitBuffer;
  #isBorrowed = true;
  #gathered = new BitBuffer(new Uint8Array(0));

  /** `bytes` are never written to, unless `adopt` is called. */
  constructor(bytes: Uint8Array, layout: Required<StreamLayout>) {
    this.grid = new BlockGrid(layout.shape);
    this.dataType = layout.dataType;
    this.params = layout.params;
    this.safeMagnitude = safeMagnitudeOf(layout.dataType);
    this.#index = indexStream(bytes, layout, this.grid);
    const end = this.#index.startOf(this.grid.count);
    this.#stream = new BitBuffer(bytes.subarray(0, Math.ceil(end / 8)));
  }

  get byteLength(): number {
    return this.#stream.bytes.length + this.#index.byteLength;
  }

  /** Says that nobody else has the bytes. */
  adopt(): this {
    this.#isBorrowed = false;
    return this;
  }

  /** Replaces borrowed bytes with a copy. Called before a change, so that no write can fail. */
  own(): void {
    if (!this.#isBorrowed) return;
    const bytes = allocate("uint8", this.#stream.bytes.length);
    bytes.set(this.#stream.bytes);
    this.#stream = new BitBuffer(bytes);
    this.adopt();
  }

  /** Decodes blocks into `out`, each whole and after the other. */
  readList(blocks: readonly number[], out: TypedArray): void {
    this.#decode(runsOf(blocks), blocks.length, this.grid.stackShape(blocks.length), out);
  }

  /** Decodes a box of blocks into `out`, in C order. */
  readBox(blocks: Box, out: TypedArray): void {
    const runs: Runs = (visit) => this.grid.forEachRun(blocks, visit);
    this.#decode(runs, countValues(blocks.shape), this.grid.valuesOf(blocks).shape, out);
  }

  /** The reverse of `readList`. */
  writeList(blocks: readonly number[], data: TypedArray): void {
    const shape = this.grid.stackShape(blocks.length);
    const stack = { data, dataType: this.dataType, shape, stride: contiguousStride(shape) };
    this.#place(runsOf(blocks), encodeBlocks(stack, this.params));
  }

  /** The reverse of `readBox`. If a value is refused, nothing is written. */
  writeBox(blocks: Box, values: CheckedArray): void {
    const coded = encodeBlocks(values, this.params, { origin: this.grid.valuesOf(blocks).start });
    this.#place((visit) => this.grid.forEachRun(blocks, visit), coded);
  }

  toBytes(withHeader: boolean, wordBits: WordBits): Uint8Array {
    const header = withHeader && formatHeader(this.dataType, this.grid.shape, this.params);
    const headerBits = header ? header.bits : 0;
    const start = this.#index.startOf(0);
    const bits = this.#index.startOf(this.grid.count) - start;
    const bytes = allocate("uint8", paddedBytes(headerBits + bits, wordBits));
    if (header) copyBits(bytes, 0, header);
    new BitBuffer(bytes).copy(headerBits, this.#stream, start, bits);
    return bytes;
  }

  #extentsOf(runs: Runs): Extents {
    const [starts, lengths]: number[][] = [[], []];
    runs((first, count) => {
      const start = this.#index.startOf(first);
      starts.push(start);
      lengths.push(this.#index.startOf(first + count) - start);
    });
    return { starts, lengths };
  }

  #decode(runs: Runs, count: number, shape: readonly number[], out: TypedArray): void {
    const { dataType, params } = this;
    const room = Math.ceil((count * longestBlockBits(dataType, shape.length, params)) / 8);
    if (this.#gathered.bytes.length < room) this.#gathered = new BitBuffer(new Uint8Array(room));
    const bits = this.#gathered.gather(this.#stream, this.#extentsOf(runs));
    const bytes = this.#gathered.bytes.subarray(0, Math.ceil(bits / 8));
    decodeStream(bytes, { dataType, shape, params, out });
    this.blocksDecoded += count;
  }

  #place(runs: Runs, coded: BitString): void {
    this.own();
    this.#stream.scatter(new BitBuffer(coded.bytes), this.#extentsOf(runs));
    this.blocksEncoded += coded.bits / this.params.maxbits;
  }
}
