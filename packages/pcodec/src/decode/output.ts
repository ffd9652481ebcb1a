import {
  allocate,
  bytesOf,
  bytesPerValue,
  type DataType,
  getLimits,
} from "@scicodecs/core/internal";

/** A stated size is believed at once up to this many times the input's. */
const PLAUSIBLE_RATIO = 256;
const GROWTH = 4;

/**
 * The bytes of the decoded values. A few bytes can truly hold millions of equal values, so a size
 * that the input does not vouch for is reached by growing, as the values turn out to be there.
 */
export class Output {
  length = 0;
  #bytes: Uint8Array;
  readonly #dataType: DataType;
  readonly #expected: number;
  readonly #plausible: number;

  constructor(dataType: DataType, expectedCount: number, inputLength: number, out?: Uint8Array) {
    this.#dataType = dataType;
    this.#expected = expectedCount * bytesPerValue(dataType);
    this.#plausible = PLAUSIBLE_RATIO * inputLength;
    this.#bytes = out ?? new Uint8Array(0);
  }

  #grow(needed: number): void {
    const size = bytesPerValue(this.#dataType);
    const isOnCourse = needed <= this.#expected;
    const generous = isOnCourse
      ? Math.min(this.#expected, Math.max(GROWTH * needed, this.#plausible))
      : 2 * this.length;
    const length = Math.max(needed, Math.min(generous, getLimits().maxArrayBytes));
    const larger = bytesOf(allocate(this.#dataType, Math.floor(length / size)));
    larger.set(this.#bytes.subarray(0, this.length));
    this.#bytes = larger;
  }

  /** The next bytes, to be filled. */
  extend(byteLength: number): Uint8Array {
    const start = this.length;
    if (start + byteLength > this.#bytes.length) this.#grow(start + byteLength);
    this.length += byteLength;
    return this.#bytes.subarray(start, this.length);
  }

  finish(): Uint8Array {
    return this.length === this.#bytes.length ? this.#bytes : this.#bytes.slice(0, this.length);
  }
}
