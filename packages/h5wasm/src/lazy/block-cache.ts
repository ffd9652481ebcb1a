import { CodecError } from "@scicodecs/core";

/** A file that is read in parts, synchronously, since HDF5 cannot wait. */
export interface ByteSource {
  /** The file's length in bytes. */
  size: number;
  /** Returns the bytes from `start` up to `end`, or throws. */
  read(start: number, end: number): Uint8Array;
}

/** Reads a source in whole blocks, and keeps those that were used last. */
export class BlockCache {
  /** In order of use, the oldest first. */
  readonly #blocks = new Map<number, Uint8Array>();
  readonly #mostBlocks: number;

  constructor(
    private readonly source: ByteSource,
    private readonly blockBytes: number,
    cacheBytes: number,
  ) {
    this.#mostBlocks = Math.max(Math.floor(cacheBytes / blockBytes), 1);
  }

  /** Fills `target` from `position` on, as far as the file goes, and returns the count. */
  read(target: Uint8Array, position: number): number {
    const { blockBytes } = this;
    const end = Math.min(position + target.length, this.source.size);
    for (let at = position; at < end; ) {
      const index = Math.floor(at / blockBytes);
      const block = this.#blocks.get(index) ?? this.#load(index, Math.ceil(end / blockBytes));
      this.#keep(index, block);
      const part = block.subarray(at - index * blockBytes, end - index * blockBytes);
      target.set(part, at - position);
      at += part.length;
    }
    return Math.max(end - position, 0);
  }

  clear(): void {
    this.#blocks.clear();
  }

  /** Fetches a run of missing blocks at once, and returns the first. */
  #load(first: number, wantedEnd: number): Uint8Array {
    const { blockBytes, source } = this;
    // A quarter of the cache, so that one long read needs little memory beside it.
    const limit = Math.min(wantedEnd, first + this.#mostBlocks / 4);
    let next = first + 1;
    while (next < limit && !this.#blocks.has(next)) next++;
    const [start, end] = [first * blockBytes, Math.min(next * blockBytes, source.size)];
    const bytes = source.read(start, end);
    if (!(bytes instanceof Uint8Array) || bytes.length !== end - start) {
      throw new CodecError(
        "corrupt_data",
        `reading bytes ${start} to ${end} gave ${bytes?.length ?? "no"} bytes; ` +
          "if the file has changed, open it again",
      );
    }
    for (let index = first; index < next; index++) {
      const offset = (index - first) * blockBytes;
      this.#keep(index, new Uint8Array(bytes.subarray(offset, offset + blockBytes)));
    }
    return this.#blocks.get(first) as Uint8Array;
  }

  #keep(index: number, block: Uint8Array): void {
    const blocks = this.#blocks;
    blocks.delete(index);
    blocks.set(index, block);
    if (blocks.size > this.#mostBlocks) blocks.delete(blocks.keys().next().value as number);
  }
}
