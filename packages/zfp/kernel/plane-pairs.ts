// The planes of 1-D blocks, two at a step. A pair is one byte and its code is at most 11 bits, so
// tables hold every case. Their state is the number of known coefficients: 0, 1 or 2.
import { bitLength, lowBits, peek, put } from "./bits";
import { readPlainly } from "./group-code";
import {
  countEmptyPlanes,
  countLeadPlanes,
  countMeanPlanes,
  countUnopened,
  leadCode,
  leadLength,
  leadMeans,
  meansOf,
  storeMeanNibbles,
  surveyNibbles,
} from "./lead";
import { finishAt, readCopied } from "./read-planes";
import { Rank1 } from "./settings";
import { writeCopied } from "./write-planes";

const CODE_BITS: u32 = 11;
const CODE_MASK: u32 = (1 << CODE_BITS) - 1;
/** A state is kept as its offset in the tables that are indexed by code. */
const STATE_STEP: u32 = 4 << CODE_BITS;
const ALL_KNOWN: u32 = 3 * STATE_STEP;

/** By state and code: the length, the pair, and the next state (two bytes). */
const READS = memory.data(ALL_KNOWN, 64);
/** The same length and pair for a code that is cut: by state, and by its bits with a 1 after them. */
const CUT_READS = memory.data(ALL_KNOWN / 2, 64);
/** By state and pair: the length, that of the first plane, the next state and the code (two each). */
const WRITES = memory.data(ALL_KNOWN / 4, 64);
const SCRATCH = memory.data(32, 8);
let filled = false;

/** Reads `count` planes from the first `bits` of a code. Returns the length, and the pair after it. */
function readPair(code: u32, bits: u32, count: u32, known: u32): u32 {
  const start = 8 * <u32>SCRATCH;
  store<u64>(SCRATCH, code);
  store<u64>(SCRATCH, 0, 16);
  const length = readPlainly(start, start + bits, start + 128, count, 4, known) - start;
  return length | (load<u32>(SCRATCH, 16) << 8);
}

export function fillPairTables(): void {
  if (filled) return;
  filled = true;
  for (let known: u32 = 0, state: u32 = 0; state < ALL_KNOWN; known++, state += STATE_STEP) {
    for (let code: u32 = 0; code <= CODE_MASK; code++) {
      const read = readPair(code, CODE_BITS, 2, known);
      const pair = read >> 8;
      const next = min<u32>(max(known, bitLength((pair | (pair >> 4)) & 15)), 3) * STATE_STEP;
      store<u32>(state + 4 * code, read | (next << 16), READS);
      store<u16>(state / 2 + 2 * code, readPair(code, bitLength(code >> 1), 2, known), CUT_READS);
      if (code >> (read & 15)) continue;
      const entry = WRITES + state / 4 + 8 * pair;
      store<u8>(entry, read);
      store<u8>(entry, readPair(code, CODE_BITS, 1, known), 1);
      store<u16>(entry, next / 4, 2);
      store<u16>(entry, code, 4);
    }
  }
}

/** Ends a block at a step that is not whole: it has one plane, or it is cut. */
function readLastStep(at: u32, end: u32, to: usize, count: u32, state: u32): u32 {
  const code = <u32>peek(at) & CODE_MASK;
  const left = end - at;
  let read = <u32>load<u16>(state + 4 * code, READS);
  if ((read & 15) > left) {
    read = load<u16>(state / 2 + 2 * ((code & <u32>lowBits(left)) | (1 << left)), CUT_READS);
  }
  if (count > 1) {
    store<u8>(to, read >> 8);
    return finishAt(end, to + 1);
  }
  store<u8>(to, (read >> 8) & 15);
  const whole = <u32>load<u8>(state + 4 * code, READS + 1);
  return finishAt(at + min<u32>(load<u8>(state / 4 + 8 * whole, WRITES + 1), left), to + 1);
}

export function readPlanePairs(at: u32, end: u32, to: usize, count: u32): u32 {
  let state: u32 = 0;
  let window = peek(at);
  let windowEnd = at + 57 - CODE_BITS;
  // The lead is taken in whole pairs, from the start of a pair.
  let empty = countEmptyPlanes(window, count);
  const lead = (empty + inline.always(countMeanPlanes(window >> empty, count - empty))) & ~1;
  empty = min(empty, lead);
  const length = leadLength(empty, lead - empty);
  if (at + length <= end) {
    inline.always(
      storeMeanNibbles(
        to + (empty >> 1),
        meansOf(window >> empty, lead - empty) << (2 * (empty & 1)),
      ),
    );
    state = lead > empty ? STATE_STEP : 0;
    window >>= length;
    at += length;
    to += lead >> 1;
    count -= lead;
  }
  for (; count > 0; count -= 2) {
    if (at > windowEnd) {
      window = peek(at);
      windowEnd = at + 57 - CODE_BITS;
    }
    const read = load<u32>(state + 4 * (<u32>window & CODE_MASK), READS);
    const next = at + (read & 15);
    if (next > end || count === 1) return inline.always(readLastStep(at, end, to, count, state));
    store<u8>(to++, read >> 8);
    window >>= read;
    state = read >> 16;
    at = next;
    if (state === ALL_KNOWN) return inline.always(readCopied<Rank1>(at, end, to, 4 * (count - 2)));
  }
  return finishAt(at, to);
}

export function writePlanePairs(at: u32, end: u32, pending: u64, from: usize, count: u32): u32 {
  const survey = inline.always(surveyNibbles(from));
  const lead = countLeadPlanes(survey, count) & ~1;
  const means = leadMeans(survey, lead);
  const empty = countUnopened(means, lead);
  pending = put(at, pending, leadCode(means, empty), leadLength(empty, lead - empty));
  at += leadLength(empty, lead - empty);
  from += lead >> 1;
  count -= lead;
  let state: u32 = means ? STATE_STEP / 4 : 0;
  for (; count > 0 && at < end; count -= 2) {
    const entry = state + 8 * <u32>load<u8>(from++);
    const length = <u32>load<u8>(entry, WRITES);
    pending = put(at, pending, load<u16>(entry, WRITES + 4), length);
    if (count === 1) return at + load<u8>(entry, WRITES + 1);
    state = load<u16>(entry, WRITES + 2);
    at += length;
    if (state === ALL_KNOWN / 4) {
      return inline.always(writeCopied<Rank1>(at, end, pending, from, 4 * (count - 2)));
    }
  }
  return at;
}
