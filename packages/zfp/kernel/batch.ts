// Blocks go through each step a batch at a time, in buffers that together fit the L1 cache.

/** Four blocks of the highest rank: one for each SIMD lane. */
export const BATCH_VALUES: u32 = 1024;
const BATCH_BLOCKS = <i32>BATCH_VALUES / 4;
// With room for the loops that run a vector or two past their end.
const BUFFER_BYTES = <i32>BATCH_VALUES * 8 + 192;

/** The values of each block in turn, padded to whole blocks. */
export const VALUES = memory.data(BUFFER_BYTES, 64);
/** The same as integers. Between its uses, scratch space for the transform. */
export const INTEGERS = memory.data(BUFFER_BYTES, 64);
/** Integers or coefficients with one block in each lane: see lanes.ts. */
export const LANES = memory.data(BUFFER_BYTES, 64);
/** The bit planes of each block in turn, highest first, each of one bit for each coefficient. */
export const PLANES = memory.data(BUFFER_BYTES, 64);

/** In place of an exponent: the integers are the floats' own bits. */
export const RAW_BITS: i32 = -1;

/** What is known of one block of the batch. */
@unmanaged
export class Block {
  /** Its first value in the slab. */
  address: usize;
  /** A bit for each axis on which it reaches past the slab, with x lowest. */
  edges: u32;
  /** The biased exponent that its floats share, 0 if they are all zero, or `RAW_BITS`. */
  exponent: i32;
  planeCount: u32;
  /** The bits that go before its planes. */
  prefix: u32;
  prefixBits: u32;
  /** Whether it must be decoded to tell if it is right. */
  suspect: bool;
}

const BLOCK_RECORD_BYTES = 32;
const BLOCKS = memory.data(BATCH_BLOCKS * BLOCK_RECORD_BYTES, 64);

export function blockAt(index: u32): Block {
  return changetype<Block>(BLOCKS + index * BLOCK_RECORD_BYTES);
}
