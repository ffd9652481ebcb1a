// Blocks go through each step a batch at a time, in buffers that together fit the L1 cache.
//
// Values are held in groups of four blocks, one in each SIMD lane. Cell i of a group is value i of
// all four: one vector of 32-bit values, or two of 64-bit ones. Every axis is then lifted alike,
// and reordering the coefficients only changes the address of a cell.
//
// Loops over cells are written as do-while, since V8 moves constants out of no other kind.
import { blockSize } from "./settings";

/** One group of the highest rank. */
export const BATCH_VALUES: u32 = 1024;
const BUFFER_BYTES = <i32>BATCH_VALUES * 8;
/** For the loops that run a few vectors past their end. */
const SLACK_BYTES = 192;

/** The cells of values, in the stream's type. */
export const VALUES = memory.data(BUFFER_BYTES + SLACK_BYTES, 64);
/** The same as integers, which are transformed in place. The halves are part of it. */
export const INTEGERS = memory.data(2 * BUFFER_BYTES + SLACK_BYTES, 64);
// The halves of 64-bit coefficients, as 32-bit cells.
export const HIGH_HALVES = INTEGERS + BUFFER_BYTES;
export const LOW_HALVES = HIGH_HALVES + BUFFER_BYTES / 2;
/** The bit planes of each block in turn, highest first, each of one bit for each coefficient. */
export const PLANES = memory.data(BUFFER_BYTES + SLACK_BYTES, 64);

// Columns of one 32-bit word for each block. A block's `slot` is its offset in them, 4 × its index,
// so that a group's words are one vector.
const COLUMN_BYTES = <i32>BATCH_VALUES + 64;

/** A bit for each axis on which the block reaches past the slab, with x lowest. */
export const EDGES = memory.data(COLUMN_BYTES, 64);
/** The biased exponent that its floats share, 0 if they are all zero, or `RAW_BITS`. */
export const EXPONENTS = memory.data(COLUMN_BYTES, 64);
export const PLANE_COUNTS = memory.data(COLUMN_BYTES, 64);
/** The bits that go before its planes. */
export const PREFIXES = memory.data(COLUMN_BYTES, 64);
export const PREFIX_LENGTHS = memory.data(COLUMN_BYTES, 64);
/** Not 0 if it must be decoded to tell whether it is right. */
export const SUSPECTS = memory.data(COLUMN_BYTES, 64);

/** In `SUSPECTS`: coded as libzfp codes it, which is likely to fail, and can then be mended. */
export const ON_TRIAL: i32 = 2;
/** In `SUSPECTS`: the trial failed, so the batch must be coded again. */
export const TO_MEND: i32 = 3;

/** In place of an exponent: the integers are the floats' own bits. */
export const RAW_BITS: i32 = -1;

export function groupsOf(blocks: u32): u32 {
  return (blocks + 3) >> 2;
}

/** Whether all four blocks of a group are zero, so that it needs no transform. */
export function isEmptyGroup(slot: usize): bool {
  return !v128.any_true(v128.load(slot, PLANE_COUNTS));
}

/** The most planes that any block has in some groups. */
export function mostPlanes(slot: usize, stop: usize): u32 {
  let most = i32x4.splat(0);
  for (; slot < stop; slot += 16) most = i32x4.max_u(most, v128.load(slot, PLANE_COUNTS));
  most = i32x4.max_u(most, v128.shuffle<u32>(most, most, 2, 3, 0, 1));
  return max(i32x4.extract_lane(most, 0), i32x4.extract_lane(most, 1));
}

export function groupBytes<T>(): usize {
  return blockSize * 4 * sizeof<T>();
}

/** Where the group that starts at a slot is, in a buffer of cells or in `PLANES`. */
export function groupAt<T>(slot: usize): usize {
  return (slot * blockSize * sizeof<T>()) >> 2;
}

/** Where a block's first value is in a buffer of cells. The next is one cell further. */
export function firstValueOf<T>(slot: usize): usize {
  return groupAt<T>(slot & ~15) + ((slot >> 2) & 3) * sizeof<T>();
}
