// A greedy matcher. It remembers, for each hash of a few bytes, where it last saw them.
import { copyBytes } from "./copy";

const MIN_MATCH: usize = 4;
const CONTINUED: usize = 15;
/** The format ends a block with this many literals, and starts no match in its last 12 bytes. */
const LAST_LITERALS: usize = 5;
const MATCHLESS_END: usize = 12;
/** After each 2^6 misses in a row, the search takes longer steps. */
const PATIENCE_BITS: usize = 6;

/** From this length, chance matches of four bytes would crowd out the longer ones. */
const LONG_BLOCK: usize = 1 << 15;
/** The golden ratio of 2^40, made odd. */
const GOLDEN_RATIO: u64 = 0x9e3779b97f;

const MOST_HASH_BITS: u32 = 14;
/** The low 16 bits of each position, which is all that a distance needs. */
const LAST_SEEN = memory.data(2 << MOST_HASH_BITS, 16);

/** Notes the bytes at `at`, and returns how far back their hash was last seen. */
function remember(at: usize, start: usize, multiplier: u64, hashShift: u64): usize {
  const slot = LAST_SEEN + 2 * usize((load<u64>(at) * multiplier) >>> hashShift);
  const distance = (at - start - load<u16>(slot)) & 0xffff;
  store<u16>(slot, at - start);
  return distance;
}

/** The first address from `at` whose byte differs from the one `distance` before it. */
function matchEnd(at: usize, distance: usize, limit: usize): usize {
  let same: usize;
  do {
    same = ctz(~i8x16.bitmask(i8x16.eq(v128.load(at), v128.load(at - distance))));
    at += same;
  } while (same === 16 && at < limit);
  return min(at, limit);
}

/** Writes what a nibble could not hold of a length. */
function continueLength(output: usize, length: usize): usize {
  if (length < CONTINUED) return output;
  for (length -= CONTINUED; length >= 255; length -= 255) store<u8>(output++, 255);
  store<u8>(output, length);
  return output + 1;
}

function writeLiterals(output: usize, from: usize, count: usize, matchCode: usize): usize {
  store<u8>(output, (min(count, CONTINUED) << 4) | min(matchCode, CONTINUED));
  output = inline.always(continueLength(output + 1, count));
  inline.always(copyBytes(output, from, count));
  return output + count;
}

/** Writes one block and returns its end. A higher `acceleration`, from 1, searches less. */
export function encodeBlock(
  start: usize,
  length: usize,
  output: usize,
  acceleration: usize,
): usize {
  const hashBits = min(max(31 - clz(u32(length) | 1), 8), MOST_HASH_BITS);
  const hashShift = u64(64 - hashBits);
  // The shift drops all but the first four bytes of a load, or the first five.
  const multiplier = GOLDEN_RATIO << (length < LONG_BLOCK ? 32 : 24);
  memory.fill(LAST_SEEN, 0, 2 << hashBits);
  const end = start + length;
  let pending = start;
  let at = start + 1;
  let misses: usize = 0;
  while (at + MATCHLESS_END <= end) {
    const distance = inline.always(remember(at, start, multiplier, hashShift));
    if (load<u32>(at) !== load<u32>(at - distance) || distance === 0) {
      at += misses < 2 ? 1 : acceleration + (misses >> PATIENCE_BITS);
      misses++;
      continue;
    }
    const stop = inline.always(matchEnd(at + MIN_MATCH, distance, end - LAST_LITERALS));
    const earliest = max(pending, start + distance);
    while (at > earliest && load<u8>(at - 1) === load<u8>(at - 1 - distance)) at--;
    const matchCode = stop - at - MIN_MATCH;
    output = inline.always(writeLiterals(output, pending, at - pending, matchCode));
    store<u16>(output, distance);
    output = inline.always(continueLength(output + 2, matchCode));
    inline.always(remember(stop - 2, start, multiplier, hashShift));
    pending = stop;
    at = stop;
    misses = 0;
  }
  return writeLiterals(output, pending, end - pending, 0);
}
