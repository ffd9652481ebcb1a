// How the format codes one bit plane. The first `known` coefficients have had a 1 in a higher
// plane, or come before one that has; their bits are copied. The rest are in the group code:
//
//   a flag for "there is another 1"; if so, the bits up to and including that 1; and again.
//
// So after the first flag, every 1 is written as 11, except the last, which is written as 10. If
// the scan reaches the last coefficient, its 1 and the flag after it are left out. Once all the
// other coefficients are known, the flag is that coefficient's bit, and planes are plain copies.
import { lowBits, merge, peek } from "./bits";

/** How many bits of group code `dataOnes` and `squeeze` take at once. */
export const READ_WINDOW: u32 = 30;
/** How many bits of a plane `spread` takes at once. */
export const WRITE_WINDOW: u32 = 24;

const SQUEEZED = memory.data(2 * 1024, 64);
const SPREAD = memory.data(2 * 256, 64);
const EVEN_BITS: u32 = 0x55555555;

export function fillGroupTables(): void {
  // Each entry is made from that of the same bits without the lowest.
  for (let bits: u32 = 1; bits < 1024; bits++) {
    const rest = <u32>load<u16>(SQUEEZED + (bits & ~1));
    store<u16>(SQUEEZED + 2 * bits, bits & 1 ? rest | 1 : rest << 1);
  }
  for (let bits: u32 = 1; bits < 256; bits++) {
    const rest = <u32>load<u16>(SPREAD + (bits & ~1));
    store<u16>(SPREAD + 2 * bits, bits & 1 ? (rest << 2) | 3 : rest << 1);
  }
}

/**
 * The ones of a group code that are data and not flags: the 1st, 3rd, 5th… of each run of ones.
 * Adding a run's first bit clears the run, which tells the runs that start on even bits apart.
 */
export function dataOnes(code: u32): u32 {
  const evenStarts = code & EVEN_BITS & ~(code << 1);
  return code & ((code + evenStarts) ^ EVEN_BITS);
}

/** Removes the bit after each 1. */
export function squeeze(ones: u32): u32 {
  const first = <u32>load<u16>((ones & 0x3ff) << 1, SQUEEZED);
  const second = <u32>load<u16>((ones >> 9) & 0x7fe, SQUEEZED);
  const third = <u32>load<u16>((ones >> 20) << 1, SQUEEZED);
  return first | (second << (10 - popcnt(ones & 0x3ff))) | (third << (20 - popcnt(ones & 0xfffff)));
}

/** Doubles each 1. */
export function spread(bits: u32): u64 {
  const first = <u64>load<u16>((bits & 0xff) << 1, SPREAD);
  const second = <u64>load<u16>((bits >> 7) & 0x1fe, SPREAD);
  const third = <u64>load<u16>((bits >> 16) << 1, SPREAD);
  return first | (second << (8 + popcnt(bits & 0xff))) | (third << (16 + popcnt(bits & 0xffff)));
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
