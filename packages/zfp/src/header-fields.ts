// The numbers in a header: up to 48 bits each, lowest bit first.
import { CodecError } from "@scicodecs/core/internal";

/** Bits in stream order. The unused high bits of the last byte are zero. */
export interface BitString {
  bytes: Uint8Array;
  bits: number;
}

export class FieldWriter {
  #bits = 0;
  readonly #bytes: number[] = [];

  write(value: number, width: number): this {
    for (const end = this.#bits + width; this.#bits < end; ) {
      const shift = this.#bits & 7;
      const taken = Math.min(8 - shift, end - this.#bits);
      if (shift === 0) this.#bytes.push(0);
      this.#bytes[this.#bits >> 3] |= (value << shift) & 0xff;
      value = Math.floor(value / (1 << taken));
      this.#bits += taken;
    }
    return this;
  }

  finish(): BitString {
    return { bytes: new Uint8Array(this.#bytes), bits: this.#bits };
  }
}

export class FieldReader {
  bits = 0;
  constructor(readonly bytes: Uint8Array) {}

  read(width: number): number {
    const start = this.bits;
    this.bits += width;
    if (this.bits > 8 * this.bytes.length) {
      throw new CodecError(
        "corrupt_data",
        `the zfp stream ends inside its header, after ${this.bytes.length} bytes`,
      );
    }
    let value = 0;
    for (let at = start, place = 1; at < this.bits; ) {
      const taken = Math.min(8 - (at & 7), this.bits - at);
      value += place * ((this.bytes[at >> 3] >> (at & 7)) & ((1 << taken) - 1));
      place *= 1 << taken;
      at += taken;
    }
    return value;
  }
}
