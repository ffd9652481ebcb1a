/** Lays streams end to end in blocks of one length, in which a container takes them. */
export class BlockFiller {
  #block = new Uint8Array();
  #filled = 0;

  constructor(readonly blockLength: number) {}

  /** Yields each block as it fills. It is the receiver's to keep, as a store in memory does. */
  *add(streams: readonly Uint8Array[]): Generator<Uint8Array> {
    for (const stream of streams) {
      for (let from = 0; from < stream.length; ) {
        if (this.#block.length === 0) this.#block = new Uint8Array(this.blockLength);
        const part = stream.subarray(from, from + this.blockLength - this.#filled);
        this.#block.set(part, this.#filled);
        this.#filled += part.length;
        from += part.length;
        if (this.#filled === this.blockLength) yield this.takeRest();
      }
    }
  }

  /** The bytes that have not filled a block. */
  takeRest(): Uint8Array {
    const rest = this.#block.subarray(0, this.#filled);
    this.#block = new Uint8Array();
    this.#filled = 0;
    return rest;
  }
}
