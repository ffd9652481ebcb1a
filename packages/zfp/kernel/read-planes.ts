// Reads a block's planes into zeroed memory, a window of group code at a step: see group-code.ts.
// Each reader takes the planes from `to` up to `stop`, and returns the position after them.
import {
  bitLength,
  copyFromStream,
  countOnes,
  lowBits,
  lowVectorBits,
  merge,
  peek,
  peekVector,
  peekWord,
} from "./bits";
import { marksOf, READ_WINDOW, readPlainly, squeeze, squeezeShort } from "./group-code";
import { Rank4 } from "./settings";

/** Where the last reader stopped writing. Only zeros follow. */
export let planesEnd: usize = 0;

export function finishAt(at: u32, to: usize): u32 {
  planesEnd = to;
  return at;
}

/** The planes that are plain copies. */
export function readCopied<D>(at: u32, end: u32, to: usize, bits: u32): u32 {
  const count = min(bits, end - at);
  inline.always(copyFromStream<D>(at, to, count));
  return finishAt(at + count, to + ((count + 7) >> 3));
}

/** The flags that are 0. The first of them ends the plane. */
function endsOf(code: u64): u64 {
  return marksOf(code) & ~code;
}

/** The data ones before the plane's end. */
function onesOf(code: u64): u64 {
  return marksOf(code) & code & (endsOf(code) - 1);
}

/** The bits of a plane of 64 from `known` on, whose code starts at `at`, after its first flag. */
function readLongCode(at: u32, known: u32): u64 {
  let plane: u64 = 0;
  while (known < 64) {
    const code = peek(at);
    const ones = onesOf(code) & lowBits(READ_WINDOW);
    const bits = inline.always(squeeze(ones));
    plane |= bits << known;
    if (<u32>ctz(endsOf(code)) <= READ_WINDOW) {
      if (known + bitLength(bits) <= 64) return plane;
      break;
    }
    const length = READ_WINDOW + <u32>(ones >> (READ_WINDOW - 1));
    known += length - countOnes(ones);
    at += length;
  }
  return plane | ((<u64>1) << 63);
}

/** Writes 16 planes that hold only their first coefficient, whose bits are every second of `bits`. */
function storeFirstBits<P>(to: usize, bits: u32): void {
  if (sizeof<P>() === 2) {
    const places = i16x8(1, 4, 16, 64, 256, 1024, 4096, 16384);
    const one = i16x8.splat(1);
    v128.store(to, i16x8.min_u(v128.and(i16x8.splat(<i16>bits), places), one));
    v128.store(to, i16x8.min_u(v128.and(i16x8.splat(<i16>(bits >> 16)), places), one), 16);
    return;
  }
  const pair = i64x2(bits, bits >> 2);
  const one = i64x2.splat(1);
  v128.store(to, v128.and(pair, one));
  v128.store(to, v128.and(i64x2.shr_u(pair, 4), one), 16);
  v128.store(to, v128.and(i64x2.shr_u(pair, 8), one), 32);
  v128.store(to, v128.and(i64x2.shr_u(pair, 12), one), 48);
  v128.store(to, v128.and(i64x2.shr_u(pair, 16), one), 64);
  v128.store(to, v128.and(i64x2.shr_u(pair, 20), one), 80);
  v128.store(to, v128.and(i64x2.shr_u(pair, 24), one), 96);
  v128.store(to, v128.and(i64x2.shr_u(pair, 28), one), 112);
}

/** 2-D and 3-D, where a plane is one word of type P. */
export function readWordPlanes<D, P>(at: u32, end: u32, to: usize, count: u32): u32 {
  const size = <u32>(8 * sizeof<P>());
  const stop = to + count * sizeof<P>();

  // Most blocks start with empty planes, each a 0, and then with planes that hold only the mean:
  // 110 for the first and a bit and a 0 for each further one. These are taken all at once.
  const first = peek(at);
  const empty = min(<u32>ctz(first | (1 << 24)), count);
  const pairs = <u32>(first >> (empty + 1));
  // `empty` stops at 24, so the bit after it can be another 0.
  const opening = pairs & <u32>(first >> empty);
  const run = min(ctz((pairs & 0xaaaaaaaa) | (~opening & 1) | (1 << 31)) >> 1, count - empty);
  let known = <u32>(run > 0);
  if (at + empty + known + 2 * run <= end) {
    inline.always(storeFirstBits<P>(to + empty * sizeof<P>(), pairs & ((1 << (2 * run)) - 1)));
    at += empty + known + 2 * run;
    to += (empty + run) * sizeof<P>();
  } else {
    known = 0;
  }

  for (; to < stop; to += sizeof<P>()) {
    // A 1 is put before the first flag, so that it is read like the others.
    const code = (sizeof<P>() === 8 ? peek(at + known - 1) : peek(at - 1) >> known) | 1;
    let length = <u32>ctz(endsOf(code));
    const ones = onesOf(code);
    let next = known + length - countOnes(ones);
    let plane = (sizeof<P>() === 8 ? peekWord(at) : peek(at - 1) >> 1) & lowBits(known);
    if (sizeof<P>() === 2) {
      plane |= inline.always(squeezeShort(ones >> 2)) << known;
    } else if (length <= READ_WINDOW + 1) {
      plane |= inline.always(squeeze(ones >> 2)) << known;
    } else {
      plane |= readLongCode(at + known + 1, known);
      next = bitLength(plane);
      length = 1 + next - known + countOnes(plane >> known);
    }
    if (next >= size - 1) {
      if (next >= size) {
        // The scan reached the last coefficient, and what was read after that is not its code.
        plane = <P>(plane | ((<u64>1) << (size - 1)));
        length = size - 1 - known + countOnes(plane >> known);
      }
      if (at + known + length > end) break;
      store<P>(to, <P>plane);
      to += sizeof<P>();
      const bits = 8 * <u32>(stop - to);
      return inline.always(readCopied<D>(at + known + length, end, to, bits));
    }
    if (at + known + length > end) break;
    store<P>(to, <P>plane);
    at += known + length;
    known = next;
  }
  if (to === stop) return finishAt(at, to);
  return finishAt(readPlainly(at, end, 8 * <u32>to, 1, size, known), to + sizeof<P>());
}

/** 4-D, where a plane is two vectors. */
export function readLongPlanes(at: u32, end: u32, to: usize, count: u32): u32 {
  const stop = to + 32 * count;
  let known: u32 = 0;
  for (; to < stop; to += 32) {
    if (known >= 255) return readCopied<Rank4>(at, end, to, 8 * <u32>(stop - to));
    const start = at;
    const copied = known;
    v128.store(to, v128.and(peekVector(at), lowVectorBits(known)));
    v128.store(to, v128.and(peekVector(at + 128), lowVectorBits(known - 128)), 16);
    at += known;
    let more = (peek(at++) & 1) !== 0;
    while (more) {
      const code = peek(at);
      const ones = onesOf(code) & lowBits(READ_WINDOW);
      const last = <u32>ctz(endsOf(code));
      more = last > READ_WINDOW;
      let length = more ? READ_WINDOW + <u32>(ones >> (READ_WINDOW - 1)) : last + 1;
      let bits = inline.always(squeeze(ones));
      let found = length - countOnes(ones);
      if (known + found >= 256) {
        found = 256 - known;
        bits = (bits & lowBits(found)) | ((<u64>1) << (found - 1));
        length = found + countOnes(bits) - 2;
        more = false;
      }
      merge(8 * <u32>to + known, bits);
      known += found;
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
