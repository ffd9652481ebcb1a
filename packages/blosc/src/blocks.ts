// How a header's chunk is cut up and shuffled, which writer and reader must work out alike.
import { Shuffler } from "@scicodecs/bitshuffle/internal";
import type { Header } from "./header.js";

const MOST_STREAMS = 16;
const LEAST_STREAM_BYTES = 128;

export function countBlocks({ byteLength, blockBytes }: Header): number {
  return byteLength && Math.ceil(byteLength / blockBytes);
}

export function lengthOfBlock({ byteLength, blockBytes }: Header, block: number): number {
  return Math.min(blockBytes, byteLength - block * blockBytes);
}

/** A last block that falls short is never split. */
export function countStreams({ split, width, blockBytes }: Header, length: number): number {
  const suits = width <= MOST_STREAMS && blockBytes >= LEAST_STREAM_BYTES * width;
  return split && suits && length === blockBytes ? width : 1;
}

export interface Shuffling {
  shuffler: Shuffler;
  /** How many of a block's first bytes are shuffled. The others stay as they are. */
  extent(length: number): number;
}

export function shufflingOf({ byteShuffle, bitShuffle, width }: Header): Shuffling | undefined {
  const whole = (length: number): number => length - (length % width);
  if (byteShuffle && width > 1) return { shuffler: new Shuffler("bytes", width), extent: whole };
  if (!bitShuffle) return undefined;
  return {
    shuffler: new Shuffler("bits", width),
    // Blosc 1 does not shuffle the bits of a block at all unless its elements come in eights.
    extent: (length) => (whole(length) % (8 * width) === 0 ? whole(length) : 0),
  };
}
