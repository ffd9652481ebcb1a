// WebAssembly loads only little-endian words, so the input is reversed once: a load that ends at
// a byte then reads on from it, most significant bit first.

/** Zero bytes that must lie before the input: the most that one block can read past its end. */
const MARGIN: usize = 1024;
/** The bits of a load that are good, wherever it starts in a byte. */
const WORD_BITS: u32 = 57;

let firstWord: usize = 0;
export let position: u32 = 0;
export let endPosition: u32 = 0;

/** `reversed` needs room for `length` bytes and the margin. */
export function startReading(input: usize, length: u32, reversed: usize, firstBit: u32): void {
  const top = reversed + MARGIN + length;
  const backwards = i8x16(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
  for (let i: usize = 0; i < length; i += 16) {
    v128.store(top - 16 - i, i8x16.swizzle(v128.load(input + i), backwards));
  }
  memory.fill(reversed, 0, MARGIN);
  firstWord = top - 8;
  position = firstBit;
  endPosition = 8 * length;
}

function wordAt(base: usize, bit: u32): u64 {
  return load<u64>(base - (bit >> 3)) << (bit & 7);
}

export function skipToByte(): void {
  position = (position + 7) & ~7;
}

export function readBits(count: i32): u32 {
  const word = inline.always(wordAt(firstWord, position));
  position += count;
  return <u32>(word >> (64 - count));
}

/**
 * Reads fundamental sequences, each some zeros and a one, as their numbers of zeros. Gives all of
 * those ORed together. Where the input runs out, it stops with `position` past the end.
 */
export function readSequences(at: usize, end: usize): u32 {
  const base = firstWord;
  let bit = position;
  let start = bit;
  let seen: u32 = 0;
  while (bit <= endPosition) {
    // Bit 63 of `word` is at `bit`. Taking each one out in turn needs no shifting.
    let word = inline.always(wordAt(base, bit));
    while (word !== 0) {
      const zeros = clz(word);
      word ^= (<u64>1) << (63 - zeros);
      const next = bit + <u32>zeros;
      const count = next - start;
      store<u32>(at, count);
      seen |= count;
      start = next + 1;
      at += 4;
      if (at === end) {
        position = start;
        return seen;
      }
    }
    bit = (bit & ~7) + 64;
  }
  position = bit;
  return 0;
}

/** Shifts `bits` more bits into each word. */
export function appendFields(at: usize, end: usize, bits: u32): void {
  const base = firstWord;
  const drop: u64 = 64 - bits;
  let bit = position;
  if (bits + bits <= WORD_BITS) {
    for (; at + 4 < end; at += 8, bit += 2 * bits) {
      const word = inline.always(wordAt(base, bit));
      store<u32>(at, (load<u32>(at) << bits) | <u32>(word >> drop));
      store<u32>(at, (load<u32>(at, 4) << bits) | <u32>((word << bits) >> drop), 4);
    }
  }
  for (; at < end; at += 4, bit += bits) {
    store<u32>(at, (load<u32>(at) << bits) | <u32>(inline.always(wordAt(base, bit)) >> drop));
  }
  position = bit;
}

export function readFields(at: usize, end: usize, bits: u32): void {
  const base = firstWord;
  let bit = position;
  for (; at < end; at += 4, bit += bits) {
    store<u32>(at, <u32>(inline.always(wordAt(base, bit)) >> (64 - bits)));
  }
  position = bit;
}
