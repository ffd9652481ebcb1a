// Reads a block's planes into zeroed memory, a window of group code at a step: see group-code.ts.
// Each reader takes `count` planes unless it reaches `end`, and returns the position after them.
import { bitLength, copyFromStream, countOnes, lowBits, peek, peekWord } from "./bits";
import {
  endsOf,
  onesOf,
  READ_WINDOW,
  readPlainly,
  SHORT_WINDOW,
  STALL_PLANES,
  squeeze,
  squeezeShort,
} from "./group-code";
import {
  countEmptyPlanes,
  countMeanPlanes,
  EMPTY_STEP,
  leadLength,
  meansOf,
  storeMeanPlanes,
} from "./lead";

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

function knownBits<P>(at: u32, known: u32): u64 {
  return (sizeof<P>() === 8 ? peekWord(at) : peek(at)) & lowBits(known);
}

/** 2-D and 3-D, where a plane is one word of type P. */
export function readWordPlanes<D, P>(at: u32, end: u32, to: usize, count: u32): u32 {
  const size = <u32>(8 * sizeof<P>());
  const stop = to + count * sizeof<P>();

  let window = peek(at);
  // Small integers have more empty planes than one step takes.
  while ((window & lowBits(EMPTY_STEP)) === 0 && min(count, end - at) > EMPTY_STEP) {
    count -= EMPTY_STEP;
    to += EMPTY_STEP * sizeof<P>();
    at += EMPTY_STEP;
    window = peek(at);
  }
  const empty = countEmptyPlanes(window, count);
  const means = inline.always(countMeanPlanes(window >> empty, count - empty));
  let known: u32 = 0;
  if (at + leadLength(empty, means) <= end) {
    inline.always(storeMeanPlanes<P>(to + empty * sizeof<P>(), meansOf(window >> empty, means)));
    at += leadLength(empty, means);
    to += (empty + means) * sizeof<P>();
    known = <u32>(means > 0);
  }

  // The bit before a plane's first flag. It is taken as a 1, so that this flag is like the others.
  let before = at + known - 1;
  const stalledFrom = to + STALL_PLANES * sizeof<P>();
  while (to < stop) {
    if (to >= stalledFrom && (peek(before + 1) & 1) === 0 && before + 1 < end) {
      do {
        store<P>(to, <P>knownBits<P>(before + 1 - known, known));
        to += sizeof<P>();
        before += known + 1;
      } while (to < stop && before + 1 < end && (peek(before + 1) & 1) === 0);
      continue;
    }
    const code = peek(before) | 1;
    const ones = onesOf(code);
    let length = <u32>ctz(endsOf(code));
    let next = known + length - countOnes(ones);
    const start = before + 1 - known;
    let plane = knownBits<P>(start, known);
    if (sizeof<P>() === 2 || length <= SHORT_WINDOW + 1) {
      plane |= inline.always(squeezeShort(ones >> 2)) << known;
      // The usual plane is neither cut nor the last in the group code.
      if (next < size - 1 && before + length < end) {
        store<P>(to, <P>plane);
        to += sizeof<P>();
        before = before + known + 2 * length - countOnes(ones);
        known = next;
        continue;
      }
    } else {
      plane |= readLongCode(before + 2, known);
      next = bitLength(plane);
      length = 1 + next - known + countOnes(plane >> known);
    }
    if (next >= size) {
      // The scan reached the last coefficient, and what was read after that is not its code.
      plane = <P>(plane | ((<u64>1) << (size - 1)));
      length = size - 1 - known + countOnes(plane >> known);
    }
    at = before + 1 + length;
    if (at > end) {
      return finishAt(readPlainly(start, end, 8 * <u32>to, 1, size, known), to + sizeof<P>());
    }
    store<P>(to, <P>plane);
    to += sizeof<P>();
    if (next >= size - 1) return inline.always(readCopied<D>(at, end, to, 8 * <u32>(stop - to)));
    before = at + next - 1;
    known = next;
  }
  return finishAt(before + 1 - known, to);
}
