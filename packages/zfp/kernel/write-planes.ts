// Writes a block's planes, a window of group code at a step: see group-code.ts. Each writer takes
// `count` planes, and returns the position after them. It stops after the plane that passes `end`:
// cutting a block is no more than moving the position back.
import { bitLength, copyToStream, countOnes, lowBits, put, putWord } from "./bits";
import { STALL_PLANES, SURE_WINDOW, spread, spreadShort, WRITE_WINDOW } from "./group-code";
import {
  countLeadPlanes,
  countUnopened,
  leadCode,
  leadLength,
  leadMeans,
  MEAN_STEP,
  surveyPlanes,
} from "./lead";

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

  let known: u32 = 0;
  let lead: u32;
  // Small integers have more empty planes than one step takes.
  do {
    const survey = inline.always(surveyPlanes<P>(from));
    lead = countLeadPlanes(survey, count);
    const means = leadMeans(survey, lead);
    const empty = countUnopened(means, lead);
    const length = leadLength(empty, lead - empty);
    pending = put(at, pending, leadCode(means, empty), length);
    at += length;
    from += lead * sizeof<P>();
    count -= lead;
    known = <u32>(means !== 0);
  } while (lead - known === MEAN_STEP);

  const stalledFrom = from + STALL_PLANES * sizeof<P>();
  for (; from < stop && at < end; from += sizeof<P>()) {
    const plane = <u64>load<P>(from);
    let rest = plane >> known;
    if (from >= stalledFrom && <u64>load<P>(from) >> known === 0) {
      pending =
        sizeof<P>() === 8
          ? putWord(at, pending, plane, known + 1)
          : put(at, pending, plane, known + 1);
      at += known + 1;
      continue;
    }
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
  // What a last `putWord` left pending.
  put(at, pending, 0, 0);
  return at;
}
