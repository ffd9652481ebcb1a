import { damaged, truncated } from "./faults.js";

/** Reads metadata, lowest bit first, and throws instead of passing the end. */
export class BitReader {
  readonly bytes: Uint8Array;
  /** The number of bits read. */
  position = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  skip(bits: number): void {
    this.position += bits;
    if (this.position > 8 * this.bytes.length) throw truncated(this.bytes.length);
  }

  /** Up to 32 bits. */
  read(bits: number): number {
    const { bytes, position } = this;
    this.skip(bits);
    let at = Math.floor(position / 8);
    const skipped = position - 8 * at;
    let value = bits > 0 ? bytes[at] >> skipped : 0;
    for (let have = 8 - skipped; have < bits; have += 8) value |= bytes[++at] << have;
    return (bits < 32 ? value & ~(-1 << bits) : value) >>> 0;
  }

  /** Up to 64 bits. */
  readBig(bits: number): bigint {
    const low = BigInt(this.read(Math.min(bits, 32)));
    return bits > 32 ? low | (BigInt(this.read(bits - 32)) << 32n) : low;
  }

  /** Passes the zeros that fill the last byte of a part. */
  align(part: string): void {
    const spare = (8 - (this.position % 8)) % 8;
    if (this.read(spare) !== 0) throw damaged(`the bits after ${part} are not zero`);
  }

  /** A view of the next bytes, from an aligned position. */
  readBytes(length: number): Uint8Array {
    const start = this.position / 8;
    this.skip(8 * length);
    return this.bytes.subarray(start, start + length);
  }
}
