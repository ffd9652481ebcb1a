// A position in a stream is a bit address: 8 × the byte's address + the bit, lowest bit first.

/** A mask of 0 to 64 bits. */
export function lowBits(count: u32): u64 {
  return select<u64>(u64.MAX_VALUE >> (64 - count), 0, count > 0);
}

/** The middle of the range of latents of a width. */
export function middle(width: u32): u64 {
  return (<u64>1) << (width - 1);
}

export function bitLength(bits: u64): u32 {
  return 64 - <u32>clz(bits);
}

/** At least 57 bits from a position. */
export function peek(at: u32): u64 {
  return load<u64>(at >> 3) >> (at & 7);
}

/** 64 bits from a position. Where the two loads overlap they agree. */
export function peekWord(at: u32): u64 {
  return peek(at) | (load<u64>(at >> 3, 1) << (8 - (at & 7)));
}

/** An element of an array of 64-bit words. */
export function wordAt(words: usize, index: u32): u64 {
  return load<u64>(words + (index << 3));
}

export function setWord(words: usize, index: u32, word: u64): void {
  store<u64>(words + (index << 3), word);
}
