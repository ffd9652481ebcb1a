// Writes a block's planes, a window of group code at a step: see group-code.ts. Each writer takes
// `count` planes, and returns the position after them. It stops after the plane that passes `end`:
// cutting a block is no more than moving the position back.
import { bitLength, copyToStream, countOnes, lowBits, peek, put, putWord } from "./bits";
import { spread, spreadShort, WRITE_WINDOW } from "./group-code";
import { Rank4 } from "./settings";

/** The most bits of a plane whose code is sure to fit one `put`. */
const SURE_WINDOW: u32 = 27;

/** The planes that are plain copies. */
export function writeCopied<D>(at: u32, end: u32, pending: u64, from: usize, bits: u32): u32 {
  const count = select(min(bits, end - at), 0, at < end);
  inline.always(copyToStream<D>(at, pending, from, count));
  return at + count;
}

/** 2-D and 3-D, where a plane is one word of type P. */
export function writeWordPlanes<D, P>(
  at: u32,
  end: u32,
  pending: u64,
  from: usize,
  count: u32,
): u32 {
  const size = <u32>(8 * sizeof<P>());
  const stop = from + count * sizeof<P>();

  // Most blocks start with empty planes, each a 0, and then with planes that hold only the mean:
  // 110 for the first and a bit and a 0 for each further one. These are written all at once.
  let pairs: u64 = 0;
  let run: u32 = 0;
  for (
    const last = min(stop, from + 27 * sizeof<P>());
    from < last;
    from += sizeof<P>(), run += 2
  ) {
    const plane = <u64>load<P>(from);
    if (plane > 1) break;
    pairs |= plane << run;
  }
  let known = <u32>(pairs !== 0);
  const empty = min(<u32>ctz(pairs), run) >> 1;
  pending = put(at, pending, ((pairs << 1) | (pairs & -pairs)) >> empty, run - empty + known);
  at += run - empty + known;

  for (; from < stop && at < end; from += sizeof<P>()) {
    const plane = <u64>load<P>(from);
    let rest = plane >> known;
    const head = plane & lowBits(known);
    const found = bitLength(rest);
    // With its first flag, and its last 1 still doubled.
    let length = 1 + found + countOnes(rest);
    let code: u64;
    if (sizeof<P>() === 2) {
      code = head | ((2 * inline.always(spreadShort(rest)) + 1) << known);
      length += known;
    } else {
      pending = putWord(at, pending, head, known);
      at += known;
      if (found <= WRITE_WINDOW && length <= 56) {
        code = 2 * inline.always(spread(rest)) + 1;
      } else {
        code = 1;
        for (length = 1; rest !== 0; rest >>= SURE_WINDOW) {
          pending = put(at, pending, code, length);
          at += length;
          const bits = rest & lowBits(SURE_WINDOW);
          code = inline.always(spread(bits));
          length = min(bitLength(rest), SURE_WINDOW) + countOnes(bits);
        }
      }
    }
    known += found;
    code &= lowBits(length - 1);
    if (known >= size - 1) {
      if (known === size) length -= 2;
      pending = put(at, pending, code & lowBits(length), length);
      from += sizeof<P>();
      const bits = 8 * <u32>(stop - from);
      return inline.always(writeCopied<D>(at + length, end, pending, from, bits));
    }
    pending = put(at, pending, code, length);
    at += length;
  }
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
