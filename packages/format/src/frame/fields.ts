import { corruptFrame } from "./layout.js";

const MAX_VARINT_BYTES = 7;
export const MAX_VARINT = 2 ** 49 - 1;

/** Unsigned LEB128, by arithmetic because the values pass 32 bits. */
export function varints(values: readonly number[]): Uint8Array {
  const bytes = new Uint8Array(values.length * MAX_VARINT_BYTES);
  let at = 0;
  for (let value of values) {
    for (; value >= 128; value = Math.floor(value / 128)) bytes[at++] = 128 + (value % 128);
    bytes[at++] = value;
  }
  return bytes.subarray(0, at);
}

/** Reads a header's fields in order, and never past its end. */
export class FieldReader {
  #at = 0;

  constructor(private readonly source: Uint8Array) {}

  get remaining(): number {
    return this.source.length - this.#at;
  }

  bytes(length: number, field: string): Uint8Array {
    if (length > this.remaining) throw corruptFrame(`its header ends inside ${field}`);
    this.#at += length;
    return this.source.subarray(this.#at - length, this.#at);
  }

  byte(field: string): number {
    if (this.remaining < 1) throw corruptFrame(`its header ends inside ${field}`);
    return this.source[this.#at++];
  }

  varint(field: string): number {
    let value = 0;
    for (let i = 0, weight = 1; i < MAX_VARINT_BYTES; i++, weight *= 128) {
      const byte = this.byte(field);
      value += (byte % 128) * weight;
      if (byte < 128) return value;
    }
    throw corruptFrame(`a number in ${field} is too large`);
  }
}
