// A chunk of HDF5's LZ4 filter. A block as long as its contents is stored as it is.
import { type ByteTarget, damaged, outputFor } from "@scicodecs/core/internal";
import { lz4Decoder } from "./decode-block.js";
import { lz4Encoder } from "./encode-block.js";
import { FrameReader, FrameWriter } from "./framing.js";

const WHAT = "LZ4 chunk";
/** A block is compressed inside the kernel's memory. Matches are too short to gain from more. */
const USUAL_BLOCK_BYTES = 2 ** 20;

/** An `nbytes` of 0 chooses the block size. */
export function encodeChunk(bytes: Uint8Array, nbytes: number, acceleration = 1): Uint8Array {
  const blockBytes = Math.min(nbytes || USUAL_BLOCK_BYTES, bytes.length || 1);
  const encode = lz4Encoder(acceleration);
  const frame = new FrameWriter(bytes.length, blockBytes);
  for (let at = 0; at < bytes.length; at += blockBytes) {
    const block = bytes.subarray(at, at + blockBytes);
    const packed = encode(block);
    frame.block(packed.length < block.length ? packed : block);
  }
  return frame.finish();
}

export function decodeChunk(bytes: Uint8Array, target: ByteTarget = {}): Uint8Array {
  const frame = new FrameReader(WHAT, bytes);
  const { byteLength, blockBytes } = frame;
  if (blockBytes === 0 && byteLength > 0) throw damaged(WHAT, "has a block size of 0");
  frame.checkBlocks(byteLength, blockBytes, lz4Decoder.mostRatio, target);
  const out = outputFor(WHAT, byteLength, target);
  for (let at = 0; at < byteLength; at += blockBytes) {
    const block = out.subarray(at, at + blockBytes);
    const packed = frame.block();
    if (packed.length === block.length) block.set(packed);
    else lz4Decoder.decode(packed, block);
  }
  return out;
}
