// The parameters of the stream being coded. A call sets them once, and every step reads them.

export const SEGMENT_BLOCKS: i32 = 64;
/** In the code of a run of zero blocks, this count stands for the rest of the segment. */
export const REST_OF_SEGMENT: i32 = 4;

export let sampleBits: i32 = 0;
export let largest: u32 = 0;
export let blockSize: i32 = 0;
/** The blocks from one reference sample to the next. */
export let intervalBlocks: i32 = 0;
/** The real samples among them: SZIP pads each scanline to whole blocks. */
export let lineSamples: i32 = 0;
export let optionBits: i32 = 0;
export let preprocess: bool = false;
export let padIntervals: bool = false;
/** Added to signed samples, so that the coder sees them from 0 to `largest`. */
export let bias: u32 = 0;
export let sampleBytes: i32 = 0;
export let bigEndian: bool = false;
/** One interval's samples as 32-bit words. */
export let scratch: usize = 0;

export function configureCoder(
  bits: i32,
  block: i32,
  blocks: i32,
  line: i32,
  idBits: i32,
  predict: bool,
  pad: bool,
): void {
  sampleBits = bits;
  largest = u32.MAX_VALUE >> (32 - bits);
  blockSize = block;
  intervalBlocks = blocks;
  lineSamples = line;
  optionBits = idBits;
  preprocess = predict;
  padIntervals = pad;
}

export function configureSamples(bytes: i32, signed: bool, big: bool, words: usize): void {
  sampleBytes = bytes;
  bias = signed ? (largest >> 1) + 1 : 0;
  bigEndian = big;
  scratch = words;
}
