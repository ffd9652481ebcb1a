import { allocate, checkByteLimit, concatBytes } from "@scicodecs/core/internal";
import type { BitString } from "../header.js";
import { paddedBytes, type WordBits } from "./bits.js";
import { reserveStream, type Workspace } from "./kernel.js";

/** A stream of unknown length stays in the kernel up to this size, and is then copied only once. */
const HELD_BYTES = 16 * 2 ** 20;
/** One of known length goes straight to its place, while it is still in the cache. */
const PASSED_BYTES = 2 ** 17;

/** Collects the stream that the kernel writes. */
export class StreamOutput {
  /** The bit in the kernel's memory where the next block goes. */
  position: number;
  readonly #workspace: Workspace;
  readonly #wordBits: WordBits;
  readonly #whole: Uint8Array | undefined;
  readonly #parts: Uint8Array[] = [];
  #takenBytes = 0;

  /** `knownBits` is the length of all the blocks, or 0 if that is not known. */
  constructor(
    workspace: Workspace,
    prefix: BitString | undefined,
    knownBits: number,
    wordBits: WordBits,
  ) {
    const prefixBits = prefix?.bits ?? 0;
    this.#workspace = workspace;
    this.#wordBits = wordBits;
    this.position = 8 * workspace.stream + prefixBits;
    if (knownBits > 8 * PASSED_BYTES) {
      this.#whole = allocate("uint8", paddedBytes(prefixBits + knownBits, wordBits));
    }
    reserveStream(workspace, prefix?.bytes.length ?? 0);
    if (prefix) workspace.kernel.bytes.set(prefix.bytes, workspace.stream);
  }

  /** The length of the stream so far. */
  get bits(): number {
    return 8 * (this.#takenBytes - this.#workspace.stream) + this.position;
  }

  /** Lets the kernel write this many bits at `position`, which may move. */
  makeRoom(bits: number): void {
    const { kernel, stream } = this.#workspace;
    const end = this.position >> 3;
    if (end - stream > (this.#whole ? PASSED_BYTES : HELD_BYTES)) {
      this.#take(end);
      kernel.bytes[stream] = kernel.bytes[end];
      this.position -= 8 * (end - stream);
    }
    reserveStream(this.#workspace, Math.ceil((this.position + bits) / 8) - stream);
  }

  finish(): BitString {
    const { kernel, stream } = this.#workspace;
    const { bits } = this;
    const end = stream + paddedBytes(bits, this.#wordBits) - this.#takenBytes;
    const last = this.position >> 3;
    kernel.bytes[last] &= (1 << (this.position & 7)) - 1;
    kernel.bytes.fill(0, last + 1, end);
    this.#take(end);
    const parts = this.#parts;
    return { bytes: this.#whole ?? (parts.length === 1 ? parts[0] : concatBytes(parts)), bits };
  }

  #take(end: number): void {
    const { kernel, stream } = this.#workspace;
    checkByteLimit(this.#takenBytes + end - stream);
    if (this.#whole) this.#whole.set(kernel.bytes.subarray(stream, end), this.#takenBytes);
    else this.#parts.push(kernel.bytes.slice(stream, end));
    this.#takenBytes += end - stream;
  }
}
