// The planes of 4-D blocks, which are two vectors each. See read-planes.ts and write-planes.ts.
import {
  bitLength,
  countOnes,
  lowBits,
  lowVectorBits,
  merge,
  peek,
  peekVector,
  put,
  putWord,
} from "./bits";
import {
  endsOf,
  onesOf,
  READ_WINDOW,
  readPlainly,
  SURE_WINDOW,
  spread,
  squeeze,
} from "./group-code";
import { finishAt, readCopied } from "./read-planes";
import { Rank4 } from "./settings";
import { writeCopied } from "./write-planes";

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

function longBitLength(plane: usize): u32 {
  const isZero = i8x16.splat(0);
  const low = i8x16.bitmask(i8x16.eq(v128.load(plane), isZero));
  const high = i8x16.bitmask(i8x16.eq(v128.load(plane, 16), isZero));
  const lastByte = 31 - clz(~(low | (high << 16)) | 1);
  return 8 * lastByte + bitLength(load<u8>(plane + lastByte));
}

export function writeLongPlanes(at: u32, end: u32, pending: u64, from: usize, count: u32): u32 {
  const stop = from + 32 * count;
  let known: u32 = 0;
  for (; from < stop && at < end; from += 32) {
    if (known >= 255) return writeCopied<Rank4>(at, end, pending, from, 8 * <u32>(stop - from));
    const last = inline.always(longBitLength(from));
    const flag = <u64>(last > known);
    let word = from;
    for (; word < from + (known >> 6) * 8; word += 8, at += 64) {
      pending = putWord(at, pending, load<u64>(word), 64);
    }
    const copied = known & 63;
    const head = (load<u64>(word) & lowBits(copied)) | (flag << copied);
    pending = putWord(at, pending, head, copied + 1);
    at += copied + 1;
    if (!flag) continue;
    for (; known + SURE_WINDOW < last; known += SURE_WINDOW) {
      const bits = peek(8 * <u32>from + known) & lowBits(SURE_WINDOW);
      const length = SURE_WINDOW + countOnes(bits);
      pending = put(at, pending, inline.always(spread(bits)), length);
      at += length;
    }
    const rest = peek(8 * <u32>from + known) & lowBits(last - known);
    const length = last - known + countOnes(rest);
    const kept = last === 256 ? length - 2 : length;
    pending = put(at, pending, inline.always(spread(rest)) & lowBits(min(kept, length - 1)), kept);
    at += kept;
    known = last;
  }
  put(at, pending, 0, 0);
  return at;
}
