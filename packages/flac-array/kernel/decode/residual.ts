import { storeAsDoubles } from "../common/lanes";
import {
  firstWord,
  hasOverrun,
  moveTo,
  position,
  readSignedRun,
  readUnary,
  readUnsigned,
  wordAt,
} from "./bit-reader";

/** Codes are read in runs that stay in the cache. Every group size divides this. */
const RUN_LENGTH: i32 = 1020;
const RUN_BYTES: i32 = (RUN_LENGTH + 4) * 4;

/** The quotient of each Rice code of a run. `RUN_BYTES` further on is a word that ends in its remainder. */
const CODES = memory.data(2 * RUN_BYTES, 16);

/** A word holds at least this many bits after a refill, which adds whole bytes. */
const REFILL_BITS: u64 = 56;

/** Reads one code of any length. False if the input ends or the value has over 32 bits. */
function readCode(slot: usize, parameter: i32): bool {
  const quotient = readUnary();
  store<u32>(slot, quotient);
  if (parameter > 0) store<u32>(slot, readUnsigned(parameter), RUN_BYTES);
  return !hasOverrun() && <i32>clz(quotient) >= parameter;
}

/** Rotates the code that leads `word` round to its end, where the remainder is the lowest bits. */
function takeCode(word: u64, quotient: u64, fixedBits: u64, slot: usize): u64 {
  const rotated = rotl(rotl(word, fixedBits), quotient);
  store<u32>(slot, <u32>quotient);
  store<u32>(slot, <u32>rotated, RUN_BYTES);
  return rotated;
}

/**
 * Reads `size` codes from each word, on the bet that they fit in it. Stops at the first group
 * that does not, or when fewer than `size` are left, and returns the next slot.
 */
function readGroups(start: usize, end: usize, parameter: i32, size: i32): usize {
  const fixedBits = <u64>(parameter + 1);
  // With a large parameter, even a short quotient can take the value over 32 bits.
  const mostBits =
    size > 1 ? REFILL_BITS : min<u64>(REFILL_BITS, parameter + ((<u64>1) << (32 - parameter)));
  // `word` starts with `held` bits of input, and `next` is the word that follows them.
  let next = firstWord - (position >> 3) - 1;
  let held = <u64>(8 - (position & 7));
  let word = wordAt(firstWord, position);
  let slot = start;
  for (const last = end - size * 4; slot <= last; slot += size * 4) {
    word |= load<u64>(next) >> held;
    next -= <usize>((held ^ 63) >> 3);
    held |= REFILL_BITS;
    let quotient = clz(word);
    let used = fixedBits * size + quotient;
    let rest = inline.always(takeCode(word, quotient, fixedBits, slot));
    if (size > 1) {
      quotient = clz(rest);
      used += quotient;
      rest = inline.always(takeCode(rest, quotient, fixedBits, slot + 4));
    }
    if (size > 2) {
      quotient = clz(rest);
      used += quotient;
      rest = inline.always(takeCode(rest, quotient, fixedBits, slot + 8));
    }
    if (size > 3) {
      quotient = clz(rest);
      used += quotient;
      rest = inline.always(takeCode(rest, quotient, fixedBits, slot + 12));
    }
    if (size > 4) {
      quotient = clz(rest);
      used += quotient;
      rest = inline.always(takeCode(rest, quotient, fixedBits, slot + 16));
    }
    if (used > mostBits) break;
    word <<= used;
    held -= used;
  }
  moveTo(<u32>(firstWord - next) * 8 - <u32>held);
  return slot;
}

// A function for each size, or the optimiser merges the loops again.
function readFives(start: usize, end: usize, parameter: i32): usize {
  return inline.always(readGroups(start, end, parameter, 5));
}

function readFours(start: usize, end: usize, parameter: i32): usize {
  return inline.always(readGroups(start, end, parameter, 4));
}

function readThrees(start: usize, end: usize, parameter: i32): usize {
  return inline.always(readGroups(start, end, parameter, 3));
}

function readTwos(start: usize, end: usize, parameter: i32): usize {
  return inline.always(readGroups(start, end, parameter, 2));
}

function readShortCodes(start: usize, end: usize, parameter: i32): usize {
  if (parameter <= 7) return readFives(start, end, parameter);
  if (parameter <= 10) return readFours(start, end, parameter);
  if (parameter <= 14) return readThrees(start, end, parameter);
  if (parameter <= 23) return readTwos(start, end, parameter);
  return inline.always(readGroups(start, end, parameter, 1));
}

/** Joins each quotient to its remainder, and maps 0, 1, 2, 3, … to 0, -1, 1, -2, … */
function unfold(target: usize, count: i32, parameter: i32): void {
  const unit = i32x4.splat(1 << parameter);
  const remainderMask = i32x4.splat((1 << parameter) - 1);
  let at = 0;
  do {
    const remainder = v128.and(v128.load(CODES + at, RUN_BYTES), remainderMask);
    const folded = v128.or(i32x4.mul(v128.load(CODES + at), unit), remainder);
    const sign = i32x4.shr_s(i32x4.shl(folded, 31), 31);
    inline.always(storeAsDoubles(target + at * 2, v128.xor(i32x4.shr_u(folded, 1), sign)));
    at += 16;
  } while (at < count * 4);
}

function readRicePartition(target: usize, count: i32, parameter: i32): bool {
  for (let done = 0; done < count; done += RUN_LENGTH) {
    const length = min(RUN_LENGTH, count - done);
    const end = CODES + length * 4;
    for (let slot = CODES; slot < end; slot += 4) {
      slot = readShortCodes(slot, end, parameter);
      if (slot < end && !readCode(slot, parameter)) return false;
    }
    unfold(target + done * 8, length, parameter);
  }
  return true;
}

function readEscapedPartition(target: usize, count: i32): void {
  const width = readUnsigned(5);
  if (width === 0) memory.fill(target, 0, count * 8);
  else readSignedRun(target, count, width);
}

/** Fills a plane of doubles after its `order` warm-up samples. False if the coding is invalid. */
export function readResidual(plane: usize, blockSize: i32, order: i32): bool {
  const method = readUnsigned(2);
  const partitionOrder = readUnsigned(4);
  const partitionSize = blockSize >> partitionOrder;
  if (method > 1 || partitionSize << partitionOrder !== blockSize || partitionSize < order) {
    return false;
  }
  const parameterBits = 4 + method;
  const escapeCode = (1 << parameterBits) - 1;
  for (
    let start = order, end = partitionSize;
    end <= blockSize;
    start = end, end += partitionSize
  ) {
    const parameter = readUnsigned(parameterBits);
    if (parameter === escapeCode) readEscapedPartition(plane + start * 8, end - start);
    else if (!readRicePartition(plane + start * 8, end - start, parameter)) return false;
  }
  return true;
}
