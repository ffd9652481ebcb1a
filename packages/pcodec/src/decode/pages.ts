import { bytesPerValue } from "@scicodecs/core/internal";
import type { BitReader } from "../format/bit-reader.js";
import { type ChunkHead, primaryWidth } from "../format/chunk.js";
import { damaged } from "../format/faults.js";
import { lookupIn } from "./dictionary.js";
import { BATCH_BYTES, decoder, SLAB_BYTES, WINDOW_AT, WINDOW_BYTES } from "./kernel.js";
import type { Output } from "./output.js";
import { startPage } from "./start-page.js";

/** Passes the pages of one stream through the kernel, a window and a slab at a time. */
export class PageDecoder {
  readonly #reader: BitReader;
  readonly #kernel = decoder();
  /** The bytes of the stream that the kernel holds. */
  #start = 0;
  #end = 0;

  constructor(reader: BitReader) {
    this.#reader = reader;
  }

  /** Makes the window hold the next batch, and returns the last byte at which one may start. */
  #slideWindow(): number {
    const { bytes, position } = this.#reader;
    const next = Math.floor(position / 8);
    if (this.#end < bytes.length && next + BATCH_BYTES > this.#end - 1) {
      this.#start = next;
      this.#end = Math.min(next + WINDOW_BYTES, bytes.length);
      this.#kernel.bytes.set(bytes.subarray(next, this.#end), this.#kernel.workspace + WINDOW_AT);
    }
    return this.#end < bytes.length ? this.#end - BATCH_BYTES : this.#end;
  }

  /** Decodes up to `room` values into the slab, and returns their number. */
  #fillSlab(room: number): number {
    const { exports, workspace } = this.#kernel;
    const stop = this.#slideWindow();
    const origin = 8 * (workspace + WINDOW_AT - this.#start);
    const from = origin + this.#reader.position;
    const count = exports.decodeBatches(from, origin + 8 * stop, workspace, room);
    // Past the stream's end the window holds earlier calls' bytes: this throws before any get out.
    this.#reader.skip(exports.position() - from);
    if (count < 0) throw damaged("a lookback points outside its window");
    return count;
  }

  decode(head: ChunkHead, output: Output): void {
    const { dataType, mode } = head;
    const histories = startPage(head);
    const lookUp = mode.name === "dict" ? lookupIn(mode.entries, dataType) : undefined;
    const room = (8 * SLAB_BYTES) / primaryWidth(mode, dataType);
    for (let done = 0; done < head.count; ) {
      histories.prepareFor(done + room);
      const count = this.#fillSlab(room);
      const { bytes, workspace } = this.#kernel;
      const target = output.extend(count * bytesPerValue(dataType));
      if (lookUp) lookUp(new Uint32Array(bytes.buffer, workspace, count), target);
      else target.set(bytes.subarray(workspace, workspace + target.length));
      done += count;
    }
    this.#reader.align("a page");
  }
}
