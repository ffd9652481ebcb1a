import { CodecError } from "@scicodecs/core";

// Seven bytes carry 49 bits: more than any count, and exact in a number.
const MAX_VARINT_BYTES = 7;

export function damagedMask(reason: string): CodecError {
  return new CodecError("corrupt_data", `the chunk's mask is damaged: ${reason}`);
}

/** Collects bytes and unsigned LEB128 integers. */
export class MaskWriter {
  #bytes = new Uint8Array(64);
  length = 0;

  byte(value: number): void {
    if (this.length === this.#bytes.length) {
      const larger = new Uint8Array(2 * this.length);
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    this.#bytes[this.length++] = value;
  }

  varint(value: number): void {
    let rest = value;
    for (; rest >= 128; rest = Math.floor(rest / 128)) this.byte((rest % 128) + 128);
    this.byte(rest);
  }

  finish(): Uint8Array {
    return this.#bytes.slice(0, this.length);
  }
}

export class MaskReader {
  #at = 0;

  constructor(private readonly source: Uint8Array) {}

  get done(): boolean {
    return this.#at === this.source.length;
  }

  byte(): number {
    if (this.done) throw damagedMask("it is cut short");
    return this.source[this.#at++];
  }

  bytes(length: number): Uint8Array {
    if (length > this.source.length - this.#at) throw damagedMask("it is cut short");
    this.#at += length;
    return this.source.subarray(this.#at - length, this.#at);
  }

  varint(): number {
    let value = 0;
    for (let place = 0; place < MAX_VARINT_BYTES; place++) {
      const byte = this.byte();
      value += (byte & 127) * 128 ** place;
      if (byte < 128) return value;
    }
    throw damagedMask("a count is too long");
  }
}
