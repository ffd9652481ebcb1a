/** Shorter runs are copied by a loop, which beats making a view for `set`. */
const LONG_RUN_BYTES = 128;

/** Ranges of bits. */
export interface Extents {
  starts: number[];
  lengths: number[];
}

/** Bytes that are copied between by the bit, cheaply enough to do it for every block. */
export class BitBuffer {
  readonly #words: DataView;

  constructor(readonly bytes: Uint8Array) {
    this.#words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** Overwrites `bits` bits from bit `at` with those of `source` from bit `from`. */
  copy(at: number, source: BitBuffer, from: number, bits: number): void {
    const head = Math.min(-at & 7, bits);
    const whole = Math.floor((bits - head) / 8);
    const done = head + 8 * whole;
    if (head > 0) this.#copyWithinByte(at, source, from, head);
    if (whole > 0) this.#copyBytes((at + head) / 8, source, from + head, whole);
    if (done < bits) this.#copyWithinByte(at + done, source, from + done, bits - done);
  }

  /** Fills this buffer from its start with ranges of `source`, and returns their total length. */
  gather(source: BitBuffer, { starts, lengths }: Extents): number {
    // Ranges far apart each miss the CPU's caches. In a loop this tight, the misses overlap.
    let touched = 0;
    for (let i = 0; i < starts.length; i++) {
      touched ^= source.bytes[Math.floor(starts[i] / 8)];
      touched ^= source.bytes[Math.floor((starts[i] + lengths[i] - 1) / 8)];
    }
    this.bytes[0] = touched; // Keeps the compiler from dropping the loop.
    let at = 0;
    for (let i = 0; i < starts.length; at += lengths[i++])
      this.copy(at, source, starts[i], lengths[i]);
    return at;
  }

  /** The reverse of `gather`: spreads the bits of `source` over ranges of this buffer. */
  scatter(source: BitBuffer, { starts, lengths }: Extents): void {
    for (let i = 0, from = 0; i < starts.length; from += lengths[i++])
      this.copy(starts[i], source, from, lengths[i]);
  }

  #copyWithinByte(at: number, { bytes }: BitBuffer, from: number, bits: number): void {
    const [to, first, shift] = [Math.floor(at / 8), Math.floor(from / 8), from & 7];
    const pair = bytes[first] | (shift + bits > 8 ? bytes[first + 1] << 8 : 0);
    const mask = ((1 << bits) - 1) << (at & 7);
    this.bytes[to] = (this.bytes[to] & ~mask) | (((pair >> shift) << (at & 7)) & mask);
  }

  #copyBytes(to: number, source: BitBuffer, from: number, count: number): void {
    const { bytes } = source;
    const shift = from & 7;
    const first = (from - shift) / 8;
    if (shift === 0 && count >= LONG_RUN_BYTES) {
      this.bytes.set(bytes.subarray(first, first + count), to);
      return;
    }
    let done = 0;
    for (; done + 4 <= count; done += 4) {
      const low = source.#words.getInt32(first + done, true);
      const word = shift === 0 ? low : (low >>> shift) | (bytes[first + done + 4] << (32 - shift));
      this.#words.setInt32(to + done, word, true);
    }
    for (; done < count; done++) {
      const high = shift === 0 ? 0 : bytes[first + done + 1] << 8;
      this.bytes[to + done] = (bytes[first + done] | high) >> shift;
    }
  }
}
