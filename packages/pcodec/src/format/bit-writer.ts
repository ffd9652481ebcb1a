/** Writes metadata, lowest bit first. */
export class BitWriter {
  readonly #parts: Uint8Array[] = [];
  #bytes: number[] = [];
  #pending = 0;
  #pendingBits = 0;

  /** Up to 32 bits. */
  write(value: number, bits: number): void {
    if (bits > 16) {
      this.write(value & 0xffff, 16);
      this.write(value >>> 16, bits - 16);
      return;
    }
    this.#pending |= value << this.#pendingBits;
    for (this.#pendingBits += bits; this.#pendingBits >= 8; this.#pendingBits -= 8) {
      this.#bytes.push(this.#pending & 255);
      this.#pending >>= 8;
    }
  }

  /** Up to 64 bits. */
  writeBig(value: bigint, bits: number): void {
    this.write(Number(value & 0xffffffffn), Math.min(bits, 32));
    if (bits > 32) this.write(Number(value >> 32n), bits - 32);
  }

  /** Fills the last byte with zeros. */
  align(): void {
    this.write(0, -this.#pendingBits & 7);
  }

  /** Adds bytes, without copying them, at an aligned position. */
  writeBytes(bytes: Uint8Array): void {
    this.parts().push(bytes);
  }

  /** All whole bytes so far. */
  parts(): Uint8Array[] {
    this.#parts.push(Uint8Array.from(this.#bytes));
    this.#bytes = [];
    return this.#parts;
  }
}
