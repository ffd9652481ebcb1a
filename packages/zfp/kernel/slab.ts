// A slab is a C-order box of the array, in wasm memory. This walks over its blocks in stream order.
// A block is found a row of four values at a time, by a table of where its rows are in the slab.
import { rank, valueBits } from "./settings";

export const X_EDGE: u32 = 1;
/** For each combination of edges on the other three axes, the offsets of up to 64 rows. */
const ROW_OFFSETS = memory.data(8 * 256, 64);
const EXTENTS = memory.data(16, 16);

let slab: usize = 0;
// The first value of the next block.
let x: u32 = 0;
let y: u32 = 0;
let z: u32 = 0;
let w: u32 = 0;
// What the blocks along the current line share.
let lineAddress: usize = 0;
let lineEdges: u32 = 0;

function extentOf(axis: u32): u32 {
  return load<u32>(4 * axis, EXTENTS);
}

/** The format pads a line of a, ab or abc to aaaa, abba or abca. Gives the source of a value. */
export function paddedIndex(index: u32, count: u32): u32 {
  return index < count ? index : index === 2 ? count - 1 : 0;
}

/** How many values a block with these edges has along an axis. */
export function countAlong(axis: u32, edges: u32): u32 {
  return (edges >> axis) & 1 ? extentOf(axis) & 3 : 4;
}

export function rowOffsetsOf(edges: u32): usize {
  return ROW_OFFSETS + (edges >> 1) * 256;
}

/** Each axis makes four copies of the offsets so far, one for each of its steps. */
function fillRowOffsets(edges: u32): void {
  const offsets = rowOffsetsOf(edges);
  let step = valueBits >> 3;
  for (let axis: u32 = 1, bytes: u32 = 4; axis < rank; axis++, bytes *= 4) {
    step *= extentOf(axis - 1);
    const count = countAlong(axis, edges);
    if (count === 0) return;
    for (let index: u32 = 1; index < 4; index++) {
      const offset = paddedIndex(index, count) * step;
      for (let row = offsets; row < offsets + bytes; row += 4) {
        store<u32>(row + index * bytes, load<u32>(row) + offset);
      }
    }
  }
}

function startLine(): void {
  const past = i32x4.gt_s(i32x4(0, y + 4, z + 4, w + 4), v128.load(EXTENTS));
  lineEdges = i32x4.bitmask(past) & ((1 << rank) - 1);
  lineAddress = slab + ((w * extentOf(2) + z) * extentOf(1) + y) * extentOf(0) * (valueBits >> 3);
  x = 0;
}

/** Starts at the first block of a slab. Its axes beyond the rank have extent 1. */
export function setSlab(address: usize, nx: u32, ny: u32, nz: u32, nw: u32): void {
  slab = address;
  v128.store(EXTENTS, i32x4(nx, ny, nz, nw));
  y = z = w = 0;
  startLine();
  for (let edges: u32 = 0; edges < (<u32>1) << rank; edges += 2) fillRowOffsets(edges);
}

export function blockAddress<I>(): usize {
  return lineAddress + x * sizeof<I>();
}

export function blockEdges(): u32 {
  return lineEdges | <u32>(x + 4 > extentOf(0));
}

/** Whether the next four blocks lie side by side, each of full width. */
export function isAtStrip(): bool {
  return x + 16 <= extentOf(0);
}

/** Moves along the line, and from its end to the next one. */
export function passBlocks(count: u32): void {
  x += 4 * count;
  if (x < extentOf(0)) return;
  y = y + 4 < extentOf(1) ? y + 4 : 0;
  if (y === 0) z = z + 4 < extentOf(2) ? z + 4 : 0;
  if ((y | z) === 0) w += 4;
  startLine();
}

/** Whether the value at an index in a block is only a copy of another. */
export function isPadding(index: u32, edges: u32): bool {
  for (let axis: u32 = 0; axis < rank; axis++, index >>= 2) {
    if ((index & 3) >= countAlong(axis, edges)) return true;
  }
  return false;
}
