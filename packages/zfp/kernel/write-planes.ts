// Writes a block's planes, a window of group code at a step: see group-code.ts. Each writer takes
// the planes from `from` up to `stop`, and returns the position after them. It stops after the
// plane that passes `end`: cutting a block is no more than moving the position back.
import { copyToStream, lowBits, peek, put, putWord } from "./bits";
import { spread, WRITE_WINDOW } from "./group-code";

const WINDOW_MASK: u32 = (1 << WRITE_WINDOW) - 1;

/** The planes that are plain copies. */
export function writeCopied(at: u32, end: u32, pending: u64, from: usize, bits: u32): u32 {
  if (at >= end) return at;
  const count = min(bits, end - at);
  inline.always(copyToStream(at, pending, from, count));
  return at + count;
}

export function bitLength(bits: u64): u32 {
  return 64 - <u32>clz(bits);
}

/** 2-D and 3-D, where a plane is one word of type P. */
export function writeWordPlanes<P>(at: u32, end: u32, pending: u64, from: usize, stop: usize): u32 {
  const size = <u32>(8 * sizeof<P>());
  let known: u32 = 0;
  for (; from < stop && at < end; from += sizeof<P>()) {
    const plane = <u64>load<P>(from);
    let rest = plane >> known;
    if (rest === 0) {
      pending =
        sizeof<P>() === 8
          ? putWord(at, pending, plane, known + 1)
          : put(at, pending, plane, known + 1);
      at += known + 1;
      continue;
    }
    const head = (plane & lowBits(known)) | ((<u64>1) << known);
    pending =
      sizeof<P>() === 8 ? putWord(at, pending, head, known + 1) : put(at, pending, head, known + 1);
    at += known + 1;
    for (; sizeof<P>() === 8 && rest > WINDOW_MASK; rest >>= WRITE_WINDOW) {
      const bits = <u32>rest & WINDOW_MASK;
      const length = WRITE_WINDOW + popcnt(bits);
      pending = put(at, pending, inline.always(spread(bits)), length);
      at += length;
    }
    known = bitLength(plane);
    const length = bitLength(rest) + <u32>popcnt(rest);
    const code = inline.always(spread(<u32>rest)) & lowBits(length - 1);
    if (known >= size - 1) {
      const kept = known === size ? length - 2 : length;
      pending = put(at, pending, code & lowBits(kept), kept);
      from += sizeof<P>();
      return inline.always(writeCopied(at + kept, end, pending, from, 8 * <u32>(stop - from)));
    }
    pending = put(at, pending, code, length);
    at += length;
  }
  put(at, pending, 0, 0);
  return at;
}

function longBitLength(plane: usize): u32 {
  const isZero = i8x16.splat(0);
  const low = i8x16.bitmask(i8x16.eq(v128.load(plane), isZero));
  const high = i8x16.bitmask(i8x16.eq(v128.load(plane, 16), isZero));
  const lastByte = 31 - clz(~(low | (high << 16)) | 1);
  return 8 * lastByte + bitLength(load<u8>(plane + lastByte));
}

/** 4-D, where a plane is two vectors. */
export function writeLongPlanes(at: u32, end: u32, pending: u64, from: usize, stop: usize): u32 {
  let known: u32 = 0;
  for (; from < stop && at < end; from += 32) {
    if (known >= 255) return writeCopied(at, end, pending, from, 8 * <u32>(stop - from));
    const last = inline.always(longBitLength(from));
    const flag = <u64>(last > known);
    let word = from;
    for (; word < from + (known >> 6) * 8; word += 8, at += 64) {
      pending = putWord(at, pending, load<u64>(word), 64);
    }
    const copied = known & 63;
    pending = putWord(
      at,
      pending,
      (load<u64>(word) & lowBits(copied)) | (flag << copied),
      copied + 1,
    );
    at += copied + 1;
    if (!flag) continue;
    for (; known + WRITE_WINDOW < last; known += WRITE_WINDOW) {
      const bits = <u32>peek(8 * <u32>from + known) & WINDOW_MASK;
      const length = WRITE_WINDOW + popcnt(bits);
      pending = put(at, pending, inline.always(spread(bits)), length);
      at += length;
    }
    const rest = <u32>(peek(8 * <u32>from + known) & lowBits(last - known));
    const length = last - known + popcnt(rest);
    const kept = last === 256 ? length - 2 : length;
    pending = put(at, pending, inline.always(spread(rest)) & lowBits(min(kept, length - 1)), kept);
    at += kept;
    known = last;
  }
  put(at, pending, 0, 0);
  return at;
}
