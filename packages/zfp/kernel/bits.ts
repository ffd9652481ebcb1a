// A position in a stream is a bit address: 8 × the byte's address + the bit, lowest bit first.

/** A mask of fewer than 64 bits. */
export function lowBits(count: u32): u64 {
  return ((<u64>1) << count) - 1;
}

export function bitLength(bits: u64): u32 {
  return 64 - <u32>clz(bits);
}

export function countOnes(bits: u64): u32 {
  return <u32>popcnt(bits);
}

/** At least 57 bits from a position. */
export function peek(at: u32): u64 {
  return load<u64>(at >> 3) >> (at & 7);
}

/** 64 bits from a position. Where the two loads overlap they agree. */
export function peekWord(at: u32): u64 {
  return peek(at) | (load<u64>(at >> 3, 1) << (8 - (at & 7)));
}

/** What `shiftedVector` needs to start at a position's bit. */
function shifterOf(at: u32): v128 {
  return i16x8.splat(<i16>(<u32>256 >> (at & 7)));
}

/** 128 bits from within a byte. Multiplying is the cheapest shift by a variable amount. */
function shiftedVector(evenBytes: v128, oddBytes: v128, shifter: v128): v128 {
  return v128.or(i16x8.shr_u(i16x8.mul(evenBytes, shifter), 8), i16x8.mul(oddBytes, shifter));
}

export function peekVector(at: u32): v128 {
  return shiftedVector(v128.load(at >> 3), v128.load(at >> 3, 1), shifterOf(at));
}

/** Sets up to 57 bits among others. */
export function merge(at: u32, bits: u64): void {
  store<u64>(at >> 3, load<u64>(at >> 3) | (bits << (at & 7)));
}

/** The bits that share a position's byte and come before it. Those after it may be anything. */
export function pendingAt(at: u32): u64 {
  return <u64>load<u8>(at >> 3) & lowBits(at & 7);
}

/** Writes up to 56 bits after the pending ones, and returns those now pending. */
export function put(at: u32, pending: u64, bits: u64, count: u32): u64 {
  const word = pending | (bits << (at & 7));
  store<u64>(at >> 3, word);
  return word >> (((at & 7) + count) & 56);
}

/** As `put` for up to 64 bits, but those left pending are not stored until the next `put`. */
export function putWord(at: u32, pending: u64, bits: u64, count: u32): u64 {
  const spilled = (bits >> 1) >> ~(at & 7);
  return select(spilled, put(at, pending, bits, count), (at & 7) + count >= 64);
}

const ONES_THEN_ZEROS = memory.data<u64>([-1, -1, -1, -1, 0, 0, 0, 0, 0]);

/** A mask of the first `count` bits of a vector, for counts from -128 to 256. */
export function lowVectorBits(count: i32): v128 {
  return peekVector(8 * <u32>ONES_THEN_ZEROS + 256 - max(count, 0));
}

/** Bytes that a copy takes at a step: enough for most blocks of rank D, so that its loop is foreseen. */
function copyStep<D>(): usize {
  return min(16 << alignof<D>(), 64);
}

/** Copies whole steps from a bit address, until the byte `last` has been written. */
function copyShifted<D>(at: u32, to: usize, last: usize): void {
  const shifter = shifterOf(at);
  let from = <usize>(at >> 3);
  do {
    v128.store(to, shiftedVector(v128.load(from), v128.load(from, 1), shifter));
    if (alignof<D>() >= 1) {
      v128.store(to, shiftedVector(v128.load(from, 16), v128.load(from, 17), shifter), 16);
    }
    if (alignof<D>() >= 2) {
      v128.store(to, shiftedVector(v128.load(from, 32), v128.load(from, 33), shifter), 32);
      v128.store(to, shiftedVector(v128.load(from, 48), v128.load(from, 49), shifter), 48);
    }
    from += copyStep<D>();
    to += copyStep<D>();
  } while (to <= last);
}

/** Copies bits out of a stream, and zeroes up to 65 bytes after them. */
export function copyFromStream<D>(at: u32, to: usize, count: u32): void {
  const last = to + (count >> 3);
  inline.always(copyShifted<D>(at, to, last));
  store<u8>(last, load<u8>(last) & lowBits(count & 7));
  const zero = i32x4.splat(0);
  v128.store(last, zero, 1);
  if (alignof<D>() >= 1) v128.store(last, zero, 17);
  if (alignof<D>() >= 2) v128.store(last, zero, 33);
  if (alignof<D>() >= 2) v128.store(last, zero, 49);
}

/** Copies bits into a stream, and overwrites up to 64 bytes after them. */
export function copyToStream<D>(at: u32, pending: u64, from: usize, count: u32): void {
  inline.always(copyShifted<D>(8 * <u32>from - (at & 7), at >> 3, (at + count) >> 3));
  store<u8>(at >> 3, <u32>pending | ((<u32>load<u8>(from)) << (at & 7)));
}

/** Writes zeros up to `end`, and overwrites up to 16 bytes after it. */
export function padStream(at: u32, end: u32): void {
  store<u8>(at >> 3, pendingAt(at));
  for (let to = (at >> 3) + 1; to <= end >> 3; to += 16) v128.store(to, i32x4.splat(0));
}
