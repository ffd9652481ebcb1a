import { allocate, type BlockEncoder, CodecError, concatBytes } from "@scicodecs/core/internal";
import { lz4Encoder } from "@scicodecs/lz4/internal";
import type { ZstdCoder } from "@scicodecs/zstd/internal";
import { countBlocks, countStreams, type Shuffling, shufflingOf } from "./blocks.js";
import { HEADER_BYTES, type Header, MOST_BYTES, WORD_BYTES, writeHeader } from "./header.js";
import type { Settings } from "./options.js";

/** `zstd` is the loaded library for that compressor, and undefined for LZ4. */
export interface Coding extends Omit<Settings, "cname"> {
  width: number;
  zstd: ZstdCoder | undefined;
}

/** A block that fits the cache, and has its elements in eights so that its bits get shuffled. */
function chooseBlockBytes(byteLength: number, width: number, { zstd, clevel }: Coding): number {
  const wanted = zstd && clevel > 5 ? 2 ** 20 : 2 ** 18;
  const most = Math.min(wanted, byteLength);
  return most - (most % (8 * width)) || most || 1;
}

function planHeader(byteLength: number, coding: Coding): Header {
  if (byteLength > MOST_BYTES) {
    throw new CodecError(
      "limit_exceeded",
      `a Blosc chunk holds at most ${MOST_BYTES} bytes, not ${byteLength}; use smaller chunks`,
    );
  }
  // The header has one byte for the width.
  const width = coding.width > 255 ? 1 : coding.width;
  const header: Header = {
    format: coding.zstd ? "zstd" : "lz4",
    byteShuffle: coding.shuffle === 1,
    bitShuffle: coding.shuffle === 2,
    stored: false,
    split: !coding.zstd && coding.shuffle !== 0,
    width,
    byteLength,
    blockBytes: chooseBlockBytes(byteLength, width, coding),
    packedLength: HEADER_BYTES + byteLength,
  };
  // Blosc2 also reads these chunks, and goes by the flag alone.
  return { ...header, split: countStreams(header, header.blockBytes) > 1 };
}

/** Blosc's levels stand for these of its compressors. */
function encoderOf({ zstd, clevel }: Coding): BlockEncoder {
  return zstd?.encoder(clevel < 9 ? 2 * clevel - 1 : 22) ?? lz4Encoder(10 - clevel);
}

function shuffleBlock(block: Uint8Array, shuffling: Shuffling | undefined): Uint8Array {
  const extent = shuffling?.extent(block.length);
  if (!shuffling || !extent) return block;
  const shuffled = shuffling.shuffler.shuffle(block.subarray(0, extent));
  return extent === block.length ? shuffled : concatBytes([shuffled, block.subarray(extent)]);
}

/** Writes the table and the blocks, and returns their end, or undefined if they do not fit. */
function writeBlocks(
  bytes: Uint8Array,
  header: Header,
  encode: BlockEncoder,
  out: Uint8Array,
): number | undefined {
  const view = new DataView(out.buffer);
  const shuffling = shufflingOf(header);
  const count = countBlocks(header);
  let end = HEADER_BYTES + WORD_BYTES * count;
  if (end >= out.length) return undefined;
  for (let position = 0; position < count; position++) {
    view.setUint32(HEADER_BYTES + WORD_BYTES * position, end, true);
    const start = position * header.blockBytes;
    const block = shuffleBlock(bytes.subarray(start, start + header.blockBytes), shuffling);
    const length = block.length / countStreams(header, block.length);
    for (let at = 0; at < block.length; at += length) {
      const part = block.subarray(at, at + length);
      const packed = encode(part);
      const stream = packed.length < length ? packed : part;
      if (end + WORD_BYTES + stream.length > out.length) return undefined;
      view.setUint32(end, stream.length, true);
      out.set(stream, end + WORD_BYTES);
      end += WORD_BYTES + stream.length;
    }
  }
  return end;
}

/** What does not shrink is stored, so a chunk never grows by more than its header. */
export function encodeChunk(bytes: Uint8Array, coding: Coding): Uint8Array {
  const header = planHeader(bytes.length, coding);
  const out = allocate("uint8", header.packedLength);
  const end = coding.clevel > 0 ? writeBlocks(bytes, header, encoderOf(coding), out) : undefined;
  const outcome = end === undefined ? { stored: true } : { packedLength: end };
  writeHeader({ ...header, ...outcome }, new DataView(out.buffer));
  if (end !== undefined) return out.slice(0, end);
  out.set(bytes, HEADER_BYTES);
  return out;
}
