import { BATCH, type ChunkHead, DELTAS, stateCountOf } from "../format/chunk.js";
import { storeWords } from "../kernel-bins.js";
import { decoder, HISTORY_AT } from "./kernel.js";

/** What the deltas of a page remember, one variable after the other at the workspace's end. */
export class Histories {
  readonly #head: ChunkHead;
  /** The farthest back that a value can look. */
  readonly #reach: number = 0;
  /** The length of each history, in words. */
  #length = 0;

  constructor(head: ChunkHead) {
    this.#head = head;
    const { delta, count, variables } = head;
    if (delta.name === "lookback") {
      const farthest = variables[0].bins.reduce(
        (most, { lower, offsetBits }) => Math.max(most, Number(lower) + 2 ** offsetBits - 1),
        0,
      );
      this.#reach = Math.min(2 ** delta.windowLog, count, farthest);
    }
    this.prepareFor(0);
  }

  /**
   * Makes room for the page's first `count` values. A lookback ring grows only as values arrive,
   * because its header alone can ask for 128 MiB, and it wraps only once it has its full length.
   */
  prepareFor(count: number): void {
    const { delta, variables } = this.#head;
    const ahead = BATCH + stateCountOf(delta);
    const needed = Math.max(Math.min(this.#reach, count + ahead), ahead);
    if (needed <= this.#length) return;
    const before = 8 * this.#length;
    this.#length = 2 ** (32 - Math.clz32(needed - 1));
    const kernel = decoder();
    const coded = variables.filter(({ stateCount }) => stateCount > 0);
    kernel.reserve(HISTORY_AT + 8 * this.#length * coded.length);
    const start = kernel.workspace + HISTORY_AT;
    for (const [index, { slot, stateCount, deltaState }] of coded.entries()) {
      const history = start + 8 * this.#length * index;
      if (before === 0) storeWords(new DataView(kernel.bytes.buffer), history, deltaState);
      else kernel.bytes.copyWithin(history, start + before * index, start + before * (index + 1));
      kernel.exports.setDelta(slot, DELTAS.indexOf(delta.name), stateCount, history);
    }
    if (delta.name === "lookback") kernel.exports.setLookback(2 ** delta.windowLog, this.#length);
  }
}
