// Reads a block's planes into zeroed memory, a window of group code at a step: see group-code.ts.
// Each reader takes the planes from `to` up to `stop`, and returns the position after them.
import { copyFromStream, lowBits, lowVectorBits, merge, peek, peekVector, peekWord } from "./bits";
import { dataOnes, READ_WINDOW, readPlainly, squeeze } from "./group-code";

const WINDOW_MASK: u32 = (1 << READ_WINDOW) - 1;

/** Where the last reader stopped writing. Only zeros follow. */
export let planesEnd: usize = 0;

export function finishAt(at: u32, to: usize): u32 {
  planesEnd = to;
  return at;
}

/** The planes that are plain copies. */
export function readCopied(at: u32, end: u32, to: usize, bits: u32): u32 {
  const count = min(bits, end - at);
  inline.always(copyFromStream(at, to, count));
  return finishAt(at + count, to + ((count + 7) >> 3));
}

/** The data ones that a 0 follows. The first of them ends the plane. */
function finalOnes(code: u32): u32 {
  return dataOnes(code) & ~(code >> 1) & WINDOW_MASK;
}

function onesThrough(code: u32, final: u32): u32 {
  return dataOnes(code) & WINDOW_MASK & (final ^ (final - 1));
}

/** How much of a window belongs to the plane, with the flag after its last 1. */
function codeLength(ones: u32, final: u32): u32 {
  return final ? ctz(final) + 2 : READ_WINDOW + (ones >> (READ_WINDOW - 1));
}

/** 2-D and 3-D, where a plane is one word of type P. */
export function readWordPlanes<P>(at: u32, end: u32, to: usize, stop: usize): u32 {
  const size = <u32>(8 * sizeof<P>());
  let known: u32 = 0;
  for (; to < stop; to += sizeof<P>()) {
    const start = at;
    const copied = known;
    let plane = (sizeof<P>() === 8 ? peekWord(at) : peek(at)) & lowBits(known);
    at += known;
    if (peek(at++) & 1) {
      let final: u32;
      do {
        const code = <u32>peek(at);
        final = finalOnes(code);
        const ones = onesThrough(code, final);
        const length = codeLength(ones, final);
        plane |= (<u64>inline.always(squeeze(ones))) << known;
        known += length - popcnt(ones);
        at += length;
      } while (final === 0 && known < size);
      if (known >= size - 1) {
        if (known >= size) {
          // The scan reached the last coefficient, and what was read after that is not its code.
          plane = <P>(plane | ((<u64>1) << (size - 1)));
          at = start + size - 1 + <u32>popcnt(plane >> copied);
        }
        if (at <= end) {
          store<P>(to, <P>plane);
          to += sizeof<P>();
          return inline.always(readCopied(at, end, to, 8 * <u32>(stop - to)));
        }
      }
    }
    if (at > end) {
      return finishAt(readPlainly(start, end, 8 * <u32>to, 1, size, copied), to + sizeof<P>());
    }
    store<P>(to, <P>plane);
  }
  return finishAt(at, to);
}

/** 4-D, where a plane is two vectors. */
export function readLongPlanes(at: u32, end: u32, to: usize, stop: usize): u32 {
  let known: u32 = 0;
  for (; to < stop; to += 32) {
    if (known >= 255) return readCopied(at, end, to, 8 * <u32>(stop - to));
    const start = at;
    const copied = known;
    v128.store(to, v128.and(peekVector(at), lowVectorBits(known)));
    v128.store(to, v128.and(peekVector(at + 128), lowVectorBits(known - 128)), 16);
    at += known;
    let more = (peek(at++) & 1) !== 0;
    while (more) {
      const code = <u32>peek(at);
      const final = finalOnes(code);
      const ones = onesThrough(code, final);
      let length = codeLength(ones, final);
      let bits = <u64>inline.always(squeeze(ones));
      let count = length - popcnt(ones);
      more = final === 0;
      if (known + count >= 256) {
        count = 256 - known;
        bits = (bits & lowBits(count)) | ((<u64>1) << (count - 1));
        length = count + <u32>popcnt(bits) - 2;
        more = false;
      }
      merge(8 * <u32>to + known, bits);
      known += count;
      at += length;
    }
    if (at > end) {
      v128.store(to, i32x4.splat(0));
      v128.store(to, i32x4.splat(0), 16);
      return finishAt(readPlainly(start, end, 8 * <u32>to, 1, 256, copied), to + 32);
    }
  }
  return finishAt(at, to);
}
