import { allocate, bytesOf } from "@scicodecs/core/internal";
import type { ByteRange } from "../group/container.js";
import { forEachConcurrently } from "./concurrency.js";

// A chunk that is wanted in more parts than this costs less as one request.
const MAX_PARTS_OF_A_CHUNK = 8;

/** An array of bytes with one axis, as a store holds it. */
export interface ByteChunks {
  chunkLength: number;
  whole(chunk: number): Promise<Uint8Array>;
  /** Undefined if the chunk can only be had whole. */
  part(chunk: number, start: number, end: number): Promise<Uint8Array | undefined>;
}

interface Piece {
  /** Within the chunk. */
  start: number;
  end: number;
  deliver(bytes: Uint8Array): void;
}

/** A small view would keep its whole chunk in memory. */
function viewOrCopy(bytes: Uint8Array): Uint8Array {
  return 2 * bytes.length < bytes.buffer.byteLength ? new Uint8Array(bytes) : bytesOf(bytes);
}

/** Reads ranges, fetching each chunk once. Successive calls tend to meet in a chunk, which is kept. */
export class ChunkedBytes {
  #kept: { chunk: number; bytes: Uint8Array } | undefined;

  constructor(private readonly chunks: ByteChunks) {}

  async read(ranges: readonly ByteRange[]): Promise<Uint8Array[]> {
    const { chunkLength } = this.chunks;
    const parts = new Array<Uint8Array>(ranges.length);
    const piecesOfChunk = new Map<number, Piece[]>();
    let lastChunk = -1;
    ranges.forEach(([start, end], at) => {
      const first = Math.floor(start / chunkLength);
      const inOneChunk = end > start && end <= (first + 1) * chunkLength;
      if (!inOneChunk) parts[at] = allocate("uint8", end - start);
      for (let from = start; from < end; from = (lastChunk + 1) * chunkLength) {
        lastChunk = Math.floor(from / chunkLength);
        const [base, offset] = [lastChunk * chunkLength, from - start];
        const pieces = piecesOfChunk.get(lastChunk) ?? [];
        piecesOfChunk.set(lastChunk, pieces);
        pieces.push({
          start: from - base,
          end: Math.min(end - base, chunkLength),
          deliver(bytes) {
            if (inOneChunk) parts[at] = viewOrCopy(bytes);
            else parts[at].set(bytes, offset);
          },
        });
      }
    });
    const kept = this.#kept;
    await forEachConcurrently(piecesOfChunk, async ([chunk, pieces]) => {
      const known = kept?.chunk === chunk ? kept.bytes : undefined;
      if (!known && (await this.#deliverParts(chunk, pieces))) return;
      const bytes = known ?? (await this.chunks.whole(chunk));
      if (chunk === lastChunk) this.#kept = { chunk, bytes };
      for (const { start, end, deliver } of pieces) deliver(bytes.subarray(start, end));
    });
    return parts;
  }

  async #deliverParts(chunk: number, pieces: Piece[]): Promise<boolean> {
    const wanted = pieces.reduce((sum, { start, end }) => sum + end - start, 0);
    if (pieces.length > MAX_PARTS_OF_A_CHUNK || wanted >= this.chunks.chunkLength) return false;
    const parts = await Promise.all(
      pieces.map(({ start, end }) => this.chunks.part(chunk, start, end)),
    );
    if (parts.includes(undefined)) return false;
    for (const [at, part] of parts.entries()) pieces[at].deliver(part as Uint8Array);
    return true;
  }
}
