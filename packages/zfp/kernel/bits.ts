// A position in a stream is a bit address: 8 × the byte's address + the bit, lowest bit first.

/** A mask of fewer than 64 bits. */
export function lowBits(count: u32): u64 {
  return ((<u64>1) << count) - 1;
}

/** At least 57 bits from a position. */
export function peek(at: u32): u64 {
  return load<u64>(at >> 3) >> (at & 7);
}

/** 64 bits from a position. Where the two loads overlap they agree. */
export function peekWord(at: u32): u64 {
  return peek(at) | (load<u64>(at >> 3, 1) << (8 - (at & 7)));
}

export function peekVector(at: u32): v128 {
  const low = i64x2.shr_u(v128.load(at >> 3), at & 7);
  return v128.or(low, i64x2.shl(v128.load(at >> 3, 1), 8 - (at & 7)));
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

/** Copies bits out of a stream, and zeroes the rest of the last 16 bytes. */
export function copyFromStream(at: u32, to: usize, count: u32): void {
  for (; count > 128; count -= 128, at += 128, to += 16) v128.store(to, peekVector(at));
  v128.store(to, v128.and(peekVector(at), lowVectorBits(count)));
}

/** Copies bits into a stream, and overwrites up to 16 bytes after them. */
export function copyToStream(at: u32, pending: u64, from: usize, count: u32): void {
  const first = at >> 3;
  const last = (at + count) >> 3;
  let source = 8 * <u32>from - (at & 7);
  for (let to = first; to <= last; to += 16, source += 128) v128.store(to, peekVector(source));
  store<u8>(first, <u32>pending | ((<u32>load<u8>(from)) << (at & 7)));
}

/** Writes zeros up to `end`, and overwrites up to 16 bytes after it. */
export function padStream(at: u32, end: u32): void {
  store<u8>(at >> 3, pendingAt(at));
  for (let to = (at >> 3) + 1; to <= end >> 3; to += 16) v128.store(to, i32x4.splat(0));
}
