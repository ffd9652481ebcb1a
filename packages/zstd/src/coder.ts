import {
  type BlockDecoder,
  type BlockEncoder,
  type ByteTarget,
  checkByteLimit,
  checkDecodedLength,
  damaged,
  outputFor,
} from "@scicodecs/core/internal";
import { MOST_RATIO, measureFrames, WHAT } from "./frames.js";
import { type Libzstd, loadLibzstd, outOfMemory } from "./library.js";

const NO_ROOM = "Destination buffer is too small";
const FIRST_GUESS = 2 ** 20;

/** Zstandard, synchronous now that it is loaded. */
export class ZstdCoder implements BlockDecoder {
  readonly mostRatio = MOST_RATIO;

  constructor(private readonly library: Libzstd) {}

  encoder(level: number): BlockEncoder {
    return (bytes) => {
      const packed = this.library.compress(bytes, level);
      if (typeof packed === "string") throw outOfMemory(`the tables of level ${level} (${packed})`);
      return packed;
    };
  }

  decode(packed: Uint8Array, out: Uint8Array): void {
    this.decodeChunk(packed, { byteLength: out.length, out });
  }

  decodeChunk(packed: Uint8Array, target: ByteTarget): Uint8Array {
    const { most, stated } = measureFrames(packed);
    if (stated) checkDecodedLength(WHAT, most, target);
    const limit = Math.min(most, target.byteLength ?? most);
    // Frames that were written as a stream do not state their size, so the room grows to fit.
    let room = stated || target.out ? limit : Math.min(limit, FIRST_GUESS + 4 * packed.length);
    for (; ; room = Math.min(limit, 2 * room)) {
      checkByteLimit(room);
      const decoded = this.library.decompress(packed, room);
      if (typeof decoded !== "string") {
        const out = outputFor(WHAT, decoded.length, target);
        out.set(decoded);
        return out;
      }
      if (decoded !== NO_ROOM || room === limit) throw damaged(WHAT, `is refused: ${decoded}`);
    }
  }
}

export async function loadZstd(): Promise<ZstdCoder> {
  return new ZstdCoder(await loadLibzstd());
}
