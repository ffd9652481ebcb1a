// What stays the same for all the blocks of a stream.

export enum Type {
  Int32,
  Int64,
  Float32,
  Float64,
}

// A rank as a type argument, D, makes a function's sizes and offsets constants:
// `alignof<D>()` is the rank less one.
export type Rank1 = u8;
export type Rank2 = u16;
export type Rank3 = u32;
export type Rank4 = u64;

export let type: Type = Type.Int32;
export let rank: u32 = 0;
/** Values in a block, which is also the bits in one of its planes. */
export let blockSize: u32 = 0;
/** Bits in a value, which is also the planes in a block. */
export let valueBits: u32 = 0;
/** Bytes in a block, whether it is held as values or as planes. */
export let blockBytes: u32 = 0;
/** 0 for integers. */
export let exponentBits: u32 = 0;
export let exponentMask: u32 = 0;
export let minbits: u32 = 0;
export let maxbits: u32 = 0;
export let maxPlanes: u32 = 0;
export let reversible: bool = false;
/** A block of floats has this many planes more than its biased exponent, before any limit. */
export let planesOverExponent: i32 = 0;

export function setField(newType: Type, newRank: u32): void {
  type = newType;
  rank = newRank;
  blockSize = 1 << (2 * rank);
  valueBits = type === Type.Int32 || type === Type.Float32 ? 32 : 64;
  blockBytes = (blockSize * valueBits) >> 3;
  exponentBits = type === Type.Float32 ? 8 : type === Type.Float64 ? 11 : 0;
  exponentMask = (1 << exponentBits) - 1;
}

/** Call after `setField`. */
export function setParams(newMinbits: u32, newMaxbits: u32, maxprec: u32, minexp: i32): void {
  minbits = newMinbits;
  maxbits = newMaxbits;
  maxPlanes = min(maxprec, valueBits);
  reversible = minexp < -1074;
  planesOverExponent = 2 * (rank + 1) - minexp - (type === Type.Float32 ? 127 : 1023);
}

/** How many planes a lossy block of floats keeps. */
export function planesAt(biasedExponent: i32): u32 {
  return min<i32>(max(biasedExponent + planesOverExponent, 0), maxPlanes);
}

/** The width of the field in which a reversible block gives its number of planes. */
export function planeCountBits(): u32 {
  return valueBits === 32 ? 5 : 6;
}

/** The bit at which a block is cut. As in libzfp, none is cut whose prefix alone is too long. */
export function cutOf(start: u32, prefixBits: u32): u32 {
  return prefixBits > maxbits ? u32.MAX_VALUE : start + maxbits;
}
