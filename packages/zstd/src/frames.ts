// The outline of Zstandard frames (RFC 8878), which bounds their contents without decoding them.
import { damaged } from "@scicodecs/core/internal";

export const WHAT = "Zstandard data";
const MAGIC = 0xfd2fb528;
/** The magic of a skippable frame, without its last four bits. */
const SKIPPABLE = 0x184d2a5;
const RUN_BLOCK = 1;
const COMPRESSED_BLOCK = 2;
const LARGEST_BLOCK = 2 ** 17;

/** A block that repeats one byte takes four. */
export const MOST_RATIO = LARGEST_BLOCK / 4;

export interface DecodedSize {
  most: number;
  /** Whether every frame states its size, so that `most` is the size itself. */
  stated: boolean;
}

class Cursor {
  at = 0;
  constructor(private readonly bytes: Uint8Array) {}

  skip(count: number): void {
    this.at += count;
    if (this.at > this.bytes.length) throw damaged(WHAT, "ends inside a frame");
  }

  littleEndian(count: number): number {
    this.skip(count);
    let value = 0;
    for (let i = 1; i <= count; i++) value = value * 256 + this.bytes[this.at - i];
    return value;
  }
}

function mostInBlocks(cursor: Cursor): number {
  let most = 0;
  for (let last = 0; !last; ) {
    const header = cursor.littleEndian(3);
    const [kind, size] = [(header >> 1) & 3, header >> 3];
    last = header & 1;
    cursor.skip(kind === RUN_BLOCK ? 1 : size);
    most += kind === COMPRESSED_BLOCK ? LARGEST_BLOCK : Math.min(size, LARGEST_BLOCK);
  }
  return most;
}

function measureFrame(cursor: Cursor): DecodedSize {
  const descriptor = cursor.littleEndian(1);
  const singleSegment = (descriptor >> 5) & 1;
  const dictionaryIdBytes = [0, 1, 2, 4][descriptor & 3];
  cursor.skip(1 - singleSegment + dictionaryIdBytes);
  const sizeBytes = [singleSegment, 2, 4, 8][descriptor >> 6];
  const size = cursor.littleEndian(sizeBytes) + (sizeBytes === 2 ? 256 : 0);
  const most = mostInBlocks(cursor);
  const checksumBytes = descriptor & 4;
  cursor.skip(checksumBytes);
  if (sizeBytes === 0) return { most, stated: false };
  if (size <= most) return { most: size, stated: true };
  throw damaged(WHAT, `claims ${size} bytes for blocks that hold at most ${most}`);
}

export function measureFrames(bytes: Uint8Array): DecodedSize {
  const cursor = new Cursor(bytes);
  const total = { most: 0, stated: true };
  do {
    const magic = cursor.littleEndian(4);
    if (magic >>> 4 === SKIPPABLE) {
      cursor.skip(cursor.littleEndian(4));
      continue;
    }
    if (magic !== MAGIC) throw damaged(WHAT, `has no frame at byte ${cursor.at - 4}`);
    const { most, stated } = measureFrame(cursor);
    total.most += most;
    total.stated &&= stated;
  } while (cursor.at < bytes.length);
  return total;
}
