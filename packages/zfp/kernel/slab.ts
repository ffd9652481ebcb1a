// Moves values between a batch and the slab: a C-order box of the array, in wasm memory. A block
// is moved a row of four values at a time, by a table of where its rows are in the slab.
import { blockAt, VALUES } from "./batch";
import { blockSize, rank, valueBits } from "./settings";

const X_EDGE: u32 = 1;
/** For each combination of edges on the other three axes, the offsets of up to 64 rows. */
const ROW_OFFSETS = memory.data(8 * 256, 64);
const EXTENTS = memory.data(16, 16);

let slab: usize = 0;
// The first value of the next block.
let x: u32 = 0;
let y: u32 = 0;
let z: u32 = 0;
let w: u32 = 0;

function extentOf(axis: u32): u32 {
  return load<u32>(EXTENTS + 4 * axis);
}

/** The format pads a line of a, ab or abc to aaaa, abba or abca. Gives the source of a value. */
function paddedIndex(index: u32, count: u32): u32 {
  return index < count ? index : index === 2 ? count - 1 : 0;
}

/** How many values a block with these edges has along an axis. */
function countAlong(axis: u32, edges: u32): u32 {
  return (edges >> axis) & 1 ? extentOf(axis) & 3 : 4;
}

function rowOffsetsOf(edges: u32): usize {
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

/** Starts at the first block of a slab. Its axes beyond the rank have extent 1. */
export function setSlab(address: usize, nx: u32, ny: u32, nz: u32, nw: u32): void {
  slab = address;
  v128.store(EXTENTS, i32x4(nx, ny, nz, nw));
  x = y = z = w = 0;
  for (let edges: u32 = 0; edges < (<u32>1) << rank; edges += 2) fillRowOffsets(edges);
}

/** Gives each block of the next batch its address and edges. */
export function locateBlocks(count: u32): void {
  const nx = extentOf(0);
  const ny = extentOf(1);
  const nz = extentOf(2);
  const valueBytes = valueBits >> 3;
  for (let index: u32 = 0; index < count; ) {
    const line = slab + ((w * nz + z) * ny + y) * nx * valueBytes;
    const past =
      ((<u32>(y + 4 > ny)) << 1) | ((<u32>(z + 4 > nz)) << 2) | ((<u32>(w + 4 > extentOf(3))) << 3);
    const edges = past & ((1 << rank) - 1);
    let column = x;
    for (; column < nx && index < count; column += 4, index++) {
      blockAt(index).address = line + column * valueBytes;
      blockAt(index).edges = edges | <u32>(column + 4 > nx);
    }
    x = column < nx ? column : 0;
    if (x === 0) y = y + 4 < ny ? y + 4 : 0;
    if ((x | y) === 0) z = z + 4 < nz ? z + 4 : 0;
    if ((x | y | z) === 0) w += 4;
  }
}

/** Whether the value at an index in a block is only a copy of another. */
export function isPadding(index: u32, edges: u32): bool {
  for (let axis: u32 = 0; axis < rank; axis++, index >>= 2) {
    if ((index & 3) >= countAlong(axis, edges)) return true;
  }
  return false;
}

function copyRow<I>(to: usize, from: usize): void {
  v128.store(to, v128.load(from));
  if (sizeof<I>() === 8) v128.store(to, v128.load(from, 16), 16);
}

export function gatherBlocks<I>(count: u32): void {
  const tableBytes = <usize>blockSize;
  const width = extentOf(0) & 3;
  const second = paddedIndex(1, width) * sizeof<I>();
  const third = paddedIndex(2, width) * sizeof<I>();
  let to = VALUES;
  for (let index: u32 = 0; index < count; index++) {
    const address = blockAt(index).address;
    const edges = blockAt(index).edges;
    const rows = rowOffsetsOf(edges);
    if (edges & X_EDGE) {
      for (let row = rows; row < rows + tableBytes; row += 4, to += 4 * sizeof<I>()) {
        const from = address + load<u32>(row);
        store<I>(to, load<I>(from));
        store<I>(to, load<I>(from + second), sizeof<I>());
        store<I>(to, load<I>(from + third), 2 * sizeof<I>());
        store<I>(to, load<I>(from), 3 * sizeof<I>());
      }
    } else {
      for (let row = rows; row < rows + tableBytes; row += 4, to += 4 * sizeof<I>()) {
        copyRow<I>(to, address + load<u32>(row));
      }
    }
  }
}

/** Works backwards, so that padding is overwritten by the value that it is a copy of. */
export function scatterBlocks<I>(count: u32): void {
  const tableBytes = <usize>blockSize;
  const width = extentOf(0) & 3;
  const second = paddedIndex(1, width) * sizeof<I>();
  const third = paddedIndex(2, width) * sizeof<I>();
  for (let index: u32 = 0; index < count; index++) {
    const address = blockAt(index).address;
    const edges = blockAt(index).edges;
    const rows = rowOffsetsOf(edges);
    let from = VALUES + ((index + 1) * blockSize - 4) * sizeof<I>();
    if (edges & X_EDGE) {
      for (let row = rows + tableBytes - 4; row >= rows; row -= 4, from -= 4 * sizeof<I>()) {
        const to = address + load<u32>(row);
        store<I>(to + third, load<I>(from, 2 * sizeof<I>()));
        store<I>(to + second, load<I>(from, sizeof<I>()));
        store<I>(to, load<I>(from));
      }
    } else {
      for (let row = rows + tableBytes - 4; row >= rows; row -= 4, from -= 4 * sizeof<I>()) {
        copyRow<I>(address + load<u32>(row), from);
      }
    }
  }
}
