// Bitshuffle cuts its elements into blocks. The last block is shortened to a multiple of 8
// elements, and the few that remain are left as they are.
import {
  allocate,
  type ByteTarget,
  CodecError,
  damaged,
  outputFor,
} from "@scicodecs/core/internal";
import { Shuffler } from "./transpose.js";

export const WHAT = "Bitshuffle chunk";

export interface Layout {
  /** The bytes in an element. */
  width: number;
  /** The elements in a block, a multiple of 8, or 0 for the default. */
  nelems: number;
}

/** The default is part of the format, since a chunk that is only shuffled does not store it. */
export function blockBytesOf({ width, nelems }: Layout): number {
  return width * (nelems || Math.max(128, 8 * Math.floor(1024 / width)));
}

/** How many of a chunk's bytes lie in its blocks. */
export function shuffledBytes(length: number, width: number): number {
  if (length % width === 0) return length - (length % (8 * width));
  throw damaged(WHAT, `holds ${length} bytes, which are no whole number of ${width}-byte elements`);
}

/** Hands each shuffled block to `take`, and returns the bytes that follow the blocks. */
export function shuffleBlocks(
  bytes: Uint8Array,
  layout: Layout,
  take: (shuffled: Uint8Array, at: number) => void,
): Uint8Array {
  const { width } = layout;
  if (bytes.length % width !== 0) {
    throw new CodecError(
      "unsupported_data",
      `${bytes.length} bytes are no whole number of ${width}-byte elements; ` +
        "give Bitshuffle the right item size, and put it before any other compressor",
    );
  }
  const end = shuffledBytes(bytes.length, width);
  const blockBytes = blockBytesOf(layout);
  const shuffler = new Shuffler("bits", width);
  for (let at = 0; at < end; at += blockBytes) {
    take(shuffler.shuffle(bytes.subarray(at, Math.min(at + blockBytes, end))), at);
  }
  return bytes.subarray(end);
}

export function shuffleChunk(bytes: Uint8Array, layout: Layout): Uint8Array {
  const out = allocate("uint8", bytes.length);
  const tail = shuffleBlocks(bytes, layout, (shuffled, at) => out.set(shuffled, at));
  out.set(tail, out.length - tail.length);
  return out;
}

export function unshuffleChunk(
  bytes: Uint8Array,
  layout: Layout,
  target: ByteTarget = {},
): Uint8Array {
  const end = shuffledBytes(bytes.length, layout.width);
  const out = outputFor(WHAT, bytes.length, target);
  const blockBytes = blockBytesOf(layout);
  const shuffler = new Shuffler("bits", layout.width);
  for (let at = 0; at < end; at += blockBytes) {
    shuffler.unshuffle(bytes.subarray(at, Math.min(at + blockBytes, end)), out, at);
  }
  out.set(bytes.subarray(end), end);
  return out;
}
