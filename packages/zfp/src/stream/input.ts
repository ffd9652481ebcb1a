import { reserveStream, type Workspace } from "./kernel.js";

/** Several of the longest slabs, so that little is copied twice when the window moves. */
const WINDOW_BYTES = 2 * 2 ** 20;

/** Keeps the part of a stream that is being decoded in the kernel's memory. */
export class StreamInput {
  readonly #workspace: Workspace;
  readonly #bytes: Uint8Array;
  // The range of `bytes` that is in the window.
  #start = 0;
  #end = 0;

  constructor(workspace: Workspace, bytes: Uint8Array) {
    this.#workspace = workspace;
    this.#bytes = bytes;
  }

  /**
   * Lets the kernel read `bits` from `bitOffset`, and returns its own position for that offset.
   * Past the stream's end it finds stale bytes, so a result that reaches there must be dropped.
   */
  load(bitOffset: number, bits: number): number {
    const { kernel, stream } = this.#workspace;
    const first = Math.floor(bitOffset / 8);
    const needed = Math.ceil((bitOffset + bits) / 8);
    if (first >= this.#end || needed - this.#start > WINDOW_BYTES) {
      this.#start = first;
      this.#end = first;
    }
    reserveStream(this.#workspace, needed - this.#start);
    const end = Math.min(needed, this.#bytes.length);
    if (end > this.#end) {
      kernel.bytes.set(this.#bytes.subarray(this.#end, end), stream + this.#end - this.#start);
      this.#end = end;
    }
    return 8 * (stream - this.#start) + bitOffset;
  }
}
