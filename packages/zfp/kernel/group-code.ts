// How the format codes one bit plane. The first `known` coefficients have had a 1 in a higher
// plane, or come before one that has; their bits are copied. The rest are in the group code:
//
//   a flag for "there is another 1"; if so, the bits up to and including that 1; and again.
//
// So after the first flag, every 1 is written as 11, except the last, which is written as 10. If
// the scan reaches the last coefficient, its 1 and the flag after it are left out. Once all the
// other coefficients are known, the flag is that coefficient's bit, and planes are plain copies.
import { lowBits, merge, peek } from "./bits";

/** How many bits of group code `squeeze` takes at once. */
export const READ_WINDOW: u32 = 48;
/** The same for `squeezeShort`. */
export const SHORT_WINDOW: u32 = 32;
/** How many bits of a plane `spread` takes at once. */
export const WRITE_WINDOW: u32 = 33;
/** The most bits of a plane whose code is sure to fit one `put`. */
export const SURE_WINDOW: u32 = 27;

/**
 * A block stalls when plane after plane finds no new 1, as where it is constant along an axis. A
 * branch for such planes is too hard to foresee until this many have followed the lead.
 */
export const STALL_PLANES: u32 = 14;

/** By 16 bits. No two data ones are neighbours, so only 2,584 of the entries are used. */
const SQUEEZED = memory.data(2 << 16, 64);
/** By 11 bits. */
const SPREAD = memory.data(4 << 11, 64);
const ODD_BITS: u64 = (u64.MAX_VALUE / 3) << 1;

export function fillGroupTables(): void {
  // Each entry is made from that of the same bits without the lowest.
  for (let bits: u32 = 1; bits < 1 << 16; ) {
    const rest = <u32>load<u16>(bits & ~1, SQUEEZED);
    store<u16>(2 * bits, bits & 1 ? rest | 1 : rest << 1, SQUEEZED);
    // Adding the lower of two neighbouring ones carries them into the next free bit.
    for (bits++; bits & (bits >> 1); ) bits += bits & (bits >> 1);
  }
  for (let bits: u32 = 1; bits < 1 << 11; bits++) {
    const rest = load<u32>(2 * (bits & ~1), SPREAD);
    store<u32>(4 * bits, bits & 1 ? (rest << 2) | 3 : rest << 1, SPREAD);
  }
}

/**
 * Marks the ones of a group code that are data and not flags, which are the 1st, 3rd, 5th… of each
 * run of ones, and also each flag that is 0. The subtraction's borrow runs along a run of ones, and
 * turns the odd bits into the even ones if the run starts on an even bit.
 */
function marksOf(code: u64): u64 {
  return (((code << 1) | ODD_BITS) - code) ^ ODD_BITS;
}

/** The flags that are 0. The first of them ends the plane. */
export function endsOf(code: u64): u64 {
  return marksOf(code) & ~code;
}

/** The data ones before the plane's end. */
export function onesOf(code: u64): u64 {
  return marksOf(code) & code & (endsOf(code) - 1);
}

function squeezeChunk(ones: u32, later: u64): u64 {
  return <u64>load<u16>(2 * ones, SQUEEZED) | ((later << 16) >> popcnt(ones));
}

/** Removes the bit after each 1, from the low 32 bits. */
export function squeezeShort(ones: u64): u64 {
  return squeezeChunk(<u16>ones, load<u16>((<u32>ones >> 16) << 1, SQUEEZED));
}

/** Removes the bit after each 1. */
export function squeeze(ones: u64): u64 {
  const last = <u64>load<u16>((<u32>(ones >> 32)) << 1, SQUEEZED);
  return squeezeChunk(<u16>ones, squeezeChunk(<u32>ones >> 16, last));
}

function spreadChunk(bits: u32, later: u64): u64 {
  return <u64>load<u32>(4 * bits, SPREAD) | ((later << 11) << popcnt(bits));
}

/** Doubles each 1 of up to 22 bits. */
export function spreadShort(bits: u64): u64 {
  return spreadChunk(<u32>bits & 0x7ff, load<u32>((<u32>bits >> 11) << 2, SPREAD));
}

/** Doubles each 1. */
export function spread(bits: u64): u64 {
  const last = <u64>load<u32>((<u32>(bits >> 22)) << 2, SPREAD);
  return spreadChunk(<u32>bits & 0x7ff, spreadChunk((<u32>bits >> 11) & 0x7ff, last));
}

/**
 * Reads planes of `size` bits one 1 at a time, into zeroed memory at the bit address `to`. This is
 * the plain form of the code, and the only reader that can stop inside a plane, at `end`.
 */
export function readPlainly(at: u32, end: u32, to: u32, count: u32, size: u32, known: u32): u32 {
  for (; count > 0 && at < end; count--, to += size) {
    const copied = min(known, end - at);
    for (let done: u32 = 0; done < copied; done += 56) {
      merge(to + done, peek(at + done) & lowBits(min<u32>(copied - done, 56)));
    }
    at += copied;
    while (known < size && at < end && (peek(at++) & 1) !== 0) {
      // A scan that is cut short puts its 1 where it stopped.
      const longest = min(size - 1 - known, end - at);
      let zeros: u32 = 0;
      while (zeros < longest && <u32>peek(at + zeros) === 0) zeros += 32;
      zeros = min(zeros + ctz(<u32>peek(at + zeros)), longest);
      known += zeros;
      at += min(zeros + 1, longest);
      const bit = to + known++;
      store<u8>(bit >> 3, <u32>load<u8>(bit >> 3) | (1 << (bit & 7)));
    }
  }
  return at;
}
