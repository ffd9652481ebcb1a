// The planes of 1-D blocks, two at a step. A pair is one byte and its code is at most 11 bits, so
// tables hold every case. Their state is the number of known coefficients: 0, 1 or 2.
import { peek, put } from "./bits";
import { readPlainly } from "./group-code";
import { finishAt, readCopied } from "./read-planes";
import { bitLength, writeCopied } from "./write-planes";

const CODE_BITS: u32 = 11;
const CODE_MASK: u32 = (1 << CODE_BITS) - 1;
const ALL_KNOWN: u32 = 3;

/** By state and code: the length (4 bits), the next state (2 bits), two zeros, and the pair. */
const PAIRS = memory.data(2 * (3 << 11), 64);
/** By state and pair: the length, its first plane's length, the next state (a byte each). */
const LENGTHS = memory.data(4 * (3 << 8), 64);
/** By state and pair. */
const CODES = memory.data(2 * (3 << 8), 64);
const SCRATCH = memory.data(32, 8);
let filled = false;

export function fillPairTables(): void {
  if (filled) return;
  filled = true;
  const start = 8 * <u32>SCRATCH;
  for (let known: u32 = 0; known < ALL_KNOWN; known++) {
    for (let code: u32 = 0; code <= CODE_MASK; code++) {
      store<u64>(SCRATCH, code);
      store<u64>(SCRATCH, 0, 16);
      const length = readPlainly(start, u32.MAX_VALUE, start + 128, 2, 4, known) - start;
      const pair = <u32>load<u8>(SCRATCH, 16);
      const next = min(max(known, bitLength((pair | (pair >> 4)) & 15)), ALL_KNOWN);
      store<u16>(PAIRS + 2 * ((known << CODE_BITS) | code), length | (next << 4) | (pair << 8));
      if (code >> length) continue;
      const firstLength = readPlainly(start, u32.MAX_VALUE, start + 128, 1, 4, known) - start;
      store<u32>(LENGTHS + 4 * ((known << 8) | pair), length | (firstLength << 8) | (next << 16));
      store<u16>(CODES + 2 * ((known << 8) | pair), code);
    }
  }
}

function firstPlaneLength(known: u32, pair: u32): u32 {
  return load<u8>(((known << 8) | pair) << 2, LENGTHS + 1);
}

export function readPlanePairs(at: u32, end: u32, to: usize, count: u32): u32 {
  let known: u32 = 0;
  for (; count > 0; count -= 2) {
    if (known === ALL_KNOWN) return inline.always(readCopied(at, end, to, 4 * count));
    const entry = <u32>load<u16>(((known << CODE_BITS) | (<u32>peek(at) & CODE_MASK)) << 1, PAIRS);
    const next = at + (entry & 15);
    if (next > end) {
      return finishAt(readPlainly(at, end, 8 * <u32>to, min<u32>(count, 2), 4, known), to + 1);
    }
    if (count === 1) {
      store<u8>(to, (entry >> 8) & 15);
      return finishAt(at + firstPlaneLength(known, entry >> 8), to + 1);
    }
    store<u8>(to++, entry >> 8);
    known = (entry >> 4) & 3;
    at = next;
  }
  return finishAt(at, to);
}

export function writePlanePairs(at: u32, end: u32, pending: u64, from: usize, count: u32): u32 {
  let known: u32 = 0;
  for (; count > 0 && at < end; count -= 2) {
    if (known === ALL_KNOWN) return inline.always(writeCopied(at, end, pending, from, 4 * count));
    const pair = <u32>load<u8>(from++);
    const index = (known << 8) | pair;
    const length = <u32>load<u8>(index << 2, LENGTHS);
    pending = put(at, pending, load<u16>(index << 1, CODES), length);
    if (count === 1) return at + firstPlaneLength(known, pair);
    known = load<u8>(index << 2, LENGTHS + 2);
    at += length;
  }
  return at;
}
