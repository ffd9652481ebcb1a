import type { BitString } from "../header.js";

/** The word that a stream is padded to: 64 bits in zfpy and zarrs, 8 in HDF5. */
export type WordBits = 8 | 64;

export function paddedBytes(bits: number, wordBits: WordBits): number {
  return Math.ceil(bits / wordBits) * (wordBits / 8);
}

/**
 * The length of a stream that ends at bit `bitsRead`, with as much of its padding as is there.
 * Without `wordBits`, zeros up to the next 64 bits are taken to be padding. That is never wrong
 * before a stream with a header, whose first byte is not zero.
 */
export function paddedLength(bytes: Uint8Array, bitsRead: number, wordBits?: WordBits): number {
  if (wordBits) return Math.min(paddedBytes(bitsRead, wordBits), bytes.length);
  const short = paddedBytes(bitsRead, 8);
  const long = paddedBytes(bitsRead, 64);
  for (let at = short; at < long; at++) if (bytes[at] !== 0) return short;
  return long;
}

/** Overwrites the bits of `target` from `bitOffset` on, and leaves all its other bits alone. */
export function copyBits(target: Uint8Array, bitOffset: number, { bytes, bits }: BitString): void {
  if (bits === 0) return;
  const shift = bitOffset % 8;
  const first = (bitOffset - shift) / 8;
  const count = Math.ceil((shift + bits) / 8);
  const to = target.subarray(first, first + count);
  const keptAtEnd = to[count - 1] & (0xff << (((shift + bits - 1) % 8) + 1));
  const usedAtEnd = 0xff >> (7 - ((shift + bits - 1) % 8));
  if (shift === 0) {
    to.set(bytes.subarray(0, count));
  } else {
    const from = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const words = new DataView(to.buffer, to.byteOffset, count);
    let carry = to[0] & ((1 << shift) - 1);
    let at = 0;
    for (const last = Math.min(count, bytes.length) - 4; at <= last; at += 4) {
      const word = from.getUint32(at, true);
      words.setInt32(at, carry | (word << shift), true);
      carry = word >>> (32 - shift);
    }
    for (; at < count; at++) {
      const byte = at < bytes.length ? bytes[at] : 0;
      to[at] = carry | (byte << shift);
      carry = byte >> (8 - shift);
    }
  }
  to[count - 1] = (to[count - 1] & usedAtEnd) | keptAtEnd;
}
