// The framing of HDF5's LZ4 filter, which Bitshuffle took over. All numbers are big-endian:
// the decoded size in 8 bytes, the block size in 4, and then each block after its length in 4.
import { allocate, type ByteTarget, damaged } from "@scicodecs/core/internal";

const HEADER_BYTES = 12;
const LENGTH_BYTES = 4;

export class FrameWriter {
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  #length = HEADER_BYTES;

  constructor(byteLength: number, blockBytes: number) {
    // Neither LZ4 nor Zstandard makes a block grow by more than this.
    const growth = Math.ceil(byteLength / 128) + 72 * Math.ceil(byteLength / blockBytes);
    this.#bytes = allocate("uint8", HEADER_BYTES + byteLength + growth);
    this.#view = new DataView(this.#bytes.buffer);
    this.#view.setBigUint64(0, BigInt(byteLength));
    this.#view.setUint32(8, blockBytes);
  }

  block(packed: Uint8Array): void {
    this.#view.setUint32(this.#length, packed.length);
    this.#bytes.set(packed, this.#length + LENGTH_BYTES);
    this.#length += LENGTH_BYTES + packed.length;
  }

  /** The frame, with `tail` after its blocks. */
  finish(tail: ArrayLike<number> = []): Uint8Array {
    this.#bytes.set(tail, this.#length);
    return this.#bytes.slice(0, this.#length + tail.length);
  }
}

export class FrameReader {
  readonly byteLength: number;
  readonly blockBytes: number;
  readonly #view: DataView;
  #at = HEADER_BYTES;

  constructor(
    private readonly what: string,
    private readonly bytes: Uint8Array,
  ) {
    if (bytes.length < HEADER_BYTES) throw damaged(what, "ends inside its header");
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.byteLength = this.#view.getUint32(0) * 2 ** 32 + this.#view.getUint32(4);
    this.blockBytes = this.#view.getUint32(8);
  }

  /**
   * Checks, before anything is allocated, that the blocks for `codedBytes` are all there and long
   * enough. Padding after the frame passes only where the target confirms the decoded size.
   */
  checkBlocks(codedBytes: number, blockBytes: number, mostRatio: number, target: ByteTarget): void {
    for (let done = 0; done < codedBytes; done += blockBytes) {
      const length = this.#skipBlock();
      const size = Math.min(blockBytes, codedBytes - done);
      if (size > length * mostRatio) {
        throw damaged(this.what, `claims ${size} bytes for a block of ${length}`);
      }
    }
    this.#skip(this.byteLength - codedBytes);
    if (this.#at < this.bytes.length && target.byteLength === undefined) {
      throw damaged(this.what, `has ${this.bytes.length - this.#at} bytes after its last block`);
    }
    this.#at = HEADER_BYTES;
  }

  block(): Uint8Array {
    const length = this.#skipBlock();
    return this.bytes.subarray(this.#at - length, this.#at);
  }

  /** Bytes that follow the blocks as they are. */
  tail(length: number): Uint8Array {
    return this.bytes.subarray(this.#at, this.#at + length);
  }

  #skipBlock(): number {
    this.#skip(LENGTH_BYTES);
    const length = this.#view.getUint32(this.#at - LENGTH_BYTES);
    this.#skip(length);
    return length;
  }

  #skip(length: number): void {
    this.#at += length;
    if (this.#at <= this.bytes.length) return;
    throw damaged(this.what, `has ${this.bytes.length} bytes, but needs at least ${this.#at}`);
  }
}
