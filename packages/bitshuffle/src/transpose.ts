// Shuffling one block. A shuffled block has a row for each byte of an element, or for each bit.
import { allocate, lazyKernel } from "@scicodecs/core/internal";
import { wasm } from "./generated/shuffle.js";

type Turn = (given: number, spare: number, count: number, width: number) => number;
type Exports = Record<"shuffleBytes" | "unshuffleBytes" | "shuffleBits" | "unshuffleBits", Turn>;

/** A longer block passes through the kernel in strips of columns. */
const SLAB = 2 ** 20;
const SLACK = 192;

const shuffleKernel = /* @__PURE__ */ lazyKernel<Exports>(wasm);

/** Shuffles whole blocks of `width`-byte elements. For bits, their count is a multiple of 8. */
export class Shuffler {
  readonly #kernel = shuffleKernel();
  readonly #rows: number;
  readonly #stripBytes: number;
  readonly #forward: Turn;
  readonly #backward: Turn;
  #staged: Uint8Array | undefined;

  constructor(
    unit: "bytes" | "bits",
    private readonly width: number,
  ) {
    const { exports } = this.#kernel;
    this.#rows = unit === "bits" ? 8 * width : width;
    this.#forward = unit === "bits" ? exports.shuffleBits : exports.shuffleBytes;
    this.#backward = unit === "bits" ? exports.unshuffleBits : exports.unshuffleBytes;
    this.#stripBytes = 8 * width * Math.max(1, Math.floor(SLAB / (8 * width)));
  }

  /** A place to put a shuffled block, from which `unshuffle` need not copy it. */
  staging(length: number): Uint8Array {
    if (this.#staged?.length === length) return this.#staged;
    if (length > this.#stripBytes) this.#staged = allocate("uint8", length);
    else {
      const { workspace } = this.#kernel;
      this.#staged = this.#memoryFor(length).subarray(workspace, workspace + length);
    }
    return this.#staged;
  }

  /** The shuffled block, in a view that lasts until the next call. */
  shuffle(block: Uint8Array): Uint8Array {
    if (block.length <= this.#stripBytes) return this.#turn(this.#forward, block);
    const shuffled = this.staging(block.length);
    for (let at = 0; at < block.length; at += this.#stripBytes) {
      const strip = this.#turn(this.#forward, block.subarray(at, at + this.#stripBytes));
      this.#eachRow(shuffled, strip, at, (inBlock, inStrip) => inBlock.set(inStrip));
    }
    return shuffled;
  }

  /** Writes the elements of a shuffled block to `out`, from byte `start`. */
  unshuffle(shuffled: Uint8Array, out: Uint8Array, start: number): void {
    if (shuffled.length <= this.#stripBytes) {
      out.set(this.#turn(this.#backward, shuffled), start);
      return;
    }
    const { workspace } = this.#kernel;
    for (let at = 0; at < shuffled.length; at += this.#stripBytes) {
      const length = Math.min(this.#stripBytes, shuffled.length - at);
      const strip = this.#memoryFor(length).subarray(workspace, workspace + length);
      this.#eachRow(shuffled, strip, at, (inBlock, inStrip) => inStrip.set(inBlock));
      out.set(this.#turn(this.#backward, strip), start + at);
    }
  }

  /** Pairs the rows of a strip with their places in the block, for the elements from byte `at`. */
  #eachRow(
    block: Uint8Array,
    strip: Uint8Array,
    at: number,
    copy: (inBlock: Uint8Array, inStrip: Uint8Array) => void,
  ): void {
    const length = strip.length / this.#rows;
    for (let row = 0; row < this.#rows; row++) {
      const start = (row * block.length + at) / this.#rows;
      copy(block.subarray(start, start + length), strip.subarray(row * length, (row + 1) * length));
    }
  }

  #memoryFor(length: number): Uint8Array {
    this.#kernel.reserve(2 * (length + SLACK) + 64);
    return this.#kernel.bytes;
  }

  #turn(turn: Turn, bytes: Uint8Array): Uint8Array {
    const { length } = bytes;
    const given = this.#kernel.workspace;
    const inPlace = bytes.buffer === this.#kernel.bytes.buffer;
    const memory = this.#memoryFor(length);
    if (!inPlace) memory.set(bytes, given);
    const spare = given + SLACK + 64 * Math.ceil(length / 64);
    const result = turn(given, spare, length / this.width, this.width) >>> 0;
    return memory.subarray(result, result + length);
  }
}
