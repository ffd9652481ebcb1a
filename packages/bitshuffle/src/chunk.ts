// A chunk of the HDF5 filter: only shuffled, or else framed, with each block compressed.
import {
  type BlockDecoder,
  type ByteTarget,
  damaged,
  invalidField,
  outputFor,
} from "@scicodecs/core/internal";
import { FrameReader, FrameWriter, lz4Decoder, lz4Encoder } from "@scicodecs/lz4/internal";
import type { ZstdCoder } from "@scicodecs/zstd/internal";
import {
  blockBytesOf,
  shuffleBlocks,
  shuffleChunk,
  shuffledBytes,
  unshuffleChunk,
  WHAT,
} from "./blocks.js";
import type { Settings } from "./options.js";
import { Shuffler } from "./transpose.js";

/** `zstd` is the loaded library where `cname` is "zstd", and otherwise undefined. */
export interface Coding extends Settings {
  width: number;
  zstd: ZstdCoder | undefined;
}

export function encodeChunk(bytes: Uint8Array, coding: Coding): Uint8Array {
  if (coding.cname === "none") return shuffleChunk(bytes, coding);
  const blockBytes = blockBytesOf(coding);
  if (blockBytes >= 2 ** 31) {
    throw invalidField("nelems", "small enough for blocks of under 2 GiB", coding.nelems);
  }
  const encode = coding.zstd?.encoder(coding.clevel) ?? lz4Encoder();
  const frame = new FrameWriter(bytes.length, blockBytes);
  return frame.finish(shuffleBlocks(bytes, coding, (shuffled) => frame.block(encode(shuffled))));
}

function decodeFrame(
  bytes: Uint8Array,
  width: number,
  decoder: BlockDecoder,
  target: ByteTarget,
): Uint8Array {
  const frame = new FrameReader(WHAT, bytes);
  if (frame.blockBytes % (8 * width) !== 0) {
    throw damaged(WHAT, `has blocks of ${frame.blockBytes} bytes, no multiple of ${8 * width}`);
  }
  const blockBytes = blockBytesOf({ width, nelems: frame.blockBytes / width });
  const end = shuffledBytes(frame.byteLength, width);
  frame.checkBlocks(end, blockBytes, decoder.mostRatio, target);
  const out = outputFor(WHAT, frame.byteLength, target);
  const shuffler = new Shuffler("bits", width);
  for (let at = 0; at < end; at += blockBytes) {
    const shuffled = shuffler.staging(Math.min(blockBytes, end - at));
    decoder.decode(frame.block(), shuffled);
    shuffler.unshuffle(shuffled, out, at);
  }
  out.set(frame.tail(out.length - end), end);
  return out;
}

export function decodeChunk(bytes: Uint8Array, coding: Coding, target: ByteTarget): Uint8Array {
  if (coding.cname === "none") return unshuffleChunk(bytes, coding, target);
  return decodeFrame(bytes, coding.width, coding.zstd ?? lz4Decoder, target);
}
