import { writeAll } from "../files.js";

/** Joins runs of bits, lowest bit first as in zfp, into a file. */
export class BitWriter {
  #position = 0;
  /** The bits that do not yet make a byte. */
  #carry = 0;
  #carried = 0;

  constructor(private readonly file: number) {}

  append(bytes: Uint8Array, bits: number): void {
    const shift = this.#carried;
    const total = shift + bits;
    const whole = Math.floor(total / 8);
    const out = new Uint8Array(whole + 1);
    let carry = this.#carry;
    for (let i = 0; i <= whole; i++) {
      const joined = carry | ((bytes[i] ?? 0) << shift);
      out[i] = joined;
      carry = joined >>> 8;
    }
    this.#carried = total % 8;
    this.#carry = out[whole] & ((1 << this.#carried) - 1);
    writeAll(this.file, out.subarray(0, whole), this.#position);
    this.#position += whole;
  }

  /** Pads to 64 bits, which every build of libzfp can read. */
  finish(): void {
    const over = (8 * this.#position + this.#carried) % 64;
    if (over > 0) this.append(new Uint8Array(8), 64 - over);
  }
}
