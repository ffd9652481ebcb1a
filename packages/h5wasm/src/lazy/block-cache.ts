import { allocate, CodecError } from "@scicodecs/core/internal";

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
      this.#blocks.delete(index);
      this.#blocks.set(index, block);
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
      const block = this.#makeRoom();
      block.set(bytes.subarray(offset, offset + blockBytes));
      this.#blocks.set(index, block);
    }
    return this.#blocks.get(first) as Uint8Array;
  }

  /** Memory for one more block: once the cache is full, that of the oldest. */
  #makeRoom(): Uint8Array {
    if (this.#blocks.size < this.#mostBlocks) return allocate("uint8", this.blockBytes);
    const [[index, block]] = this.#blocks;
    this.#blocks.delete(index);
    return block;
  }
}
