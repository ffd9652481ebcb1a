import { allocate, CodecError } from "@scicodecs/core/internal";
import { fixedBlockBits } from "../params.js";
import { checkStreamLength, indexBlocks, type StreamLayout, truncated } from "../stream/decode.js";
import { longestBlockBits } from "../stream/slabs.js";
import type { BlockGrid } from "./grid.js";

/** Where a stream's blocks are. */
export interface BlockIndex {
  byteLength: number;
  /** The bit at which a block starts. For the block after the last, the bit at which they end. */
  startOf(block: number): number;
}

/** Every this many blocks a position is stored. Those between are found by adding lengths. */
const GROUP = 32;
/** Positions are found this many at a time, since all of them at once can outweigh the stream. */
const SCANNED_BLOCKS = 2 ** 15;

function scanLengths(
  bytes: Uint8Array,
  layout: Required<StreamLayout>,
  grid: BlockGrid,
  lengths: Uint8Array | Uint16Array,
): void {
  const offsets = new Float64Array(Math.min(grid.count, SCANNED_BLOCKS) + 1);
  let { bitOffset } = layout;
  for (let first = 0; first < grid.count; first += SCANNED_BLOCKS) {
    const count = Math.min(grid.count - first, SCANNED_BLOCKS);
    const stack = { ...layout, shape: grid.stackShape(count), bitOffset };
    try {
      bitOffset = indexBlocks(bytes, stack, offsets);
    } catch (error) {
      // That message would give the shape of the stack.
      const isCutShort = error instanceof CodecError && error.code === "corrupt_data";
      throw isCutShort ? truncated(bytes, layout) : error;
    }
    offsets[count] = bitOffset;
    for (let i = 0; i < count; i++) lengths[first + i] = offsets[i + 1] - offsets[i];
  }
}

/** Also makes sure that the stream holds all of its blocks. */
export function indexStream(
  bytes: Uint8Array,
  layout: Required<StreamLayout>,
  grid: BlockGrid,
): BlockIndex {
  const { dataType, shape, params, bitOffset } = layout;
  checkStreamLength(bytes, layout);
  const blockBits = fixedBlockBits(params, dataType);
  if (blockBits) return { byteLength: 0, startOf: (block) => bitOffset + block * blockBits };

  const fitsByte = longestBlockBits(dataType, shape.length, params) < 256;
  const lengths = allocate(fitsByte ? "uint8" : "uint16", grid.count);
  scanLengths(bytes, layout, grid, lengths);
  const groupStarts = allocate("float64", Math.floor(grid.count / GROUP) + 1);
  for (let block = 0, at = bitOffset; block <= grid.count; at += lengths[block++] ?? 0) {
    if (block % GROUP === 0) groupStarts[block / GROUP] = at;
  }
  return {
    byteLength: lengths.byteLength + groupStarts.byteLength,
    startOf(block) {
      const group = Math.floor(block / GROUP);
      let sum = 0;
      for (let before = group * GROUP; before < block; before++) sum += lengths[before];
      return groupStarts[group] + sum;
    },
  };
}
