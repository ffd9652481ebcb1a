import { type BlockDecoder, type ByteTarget, damaged, outputFor } from "@scicodecs/core/internal";
import { countBlocks, countStreams, lengthOfBlock, shufflingOf } from "./blocks.js";
import { HEADER_BYTES, type Header, WHAT, WORD_BYTES } from "./header.js";

/** Each block's streams. They must fit the chunk, together too, and be long enough. */
function findStreams(bytes: Uint8Array, header: Header, mostRatio: number): Uint8Array[][] {
  const { packedLength } = header;
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const count = countBlocks(header);
  const tableEnd = HEADER_BYTES + WORD_BYTES * count;
  if (tableEnd > packedLength) throw damaged(WHAT, `is too short for its ${count} blocks`);
  let unclaimed = packedLength - tableEnd;
  return Array.from({ length: count }, (_, block) => {
    const length = lengthOfBlock(header, block);
    const streams = countStreams(header, length);
    if (length % streams !== 0) throw damaged(WHAT, `cannot split ${length} bytes in ${streams}`);
    let at = view.getUint32(HEADER_BYTES + WORD_BYTES * block, true);
    return Array.from({ length: streams }, () => {
      const inside = at >= tableEnd && at + WORD_BYTES <= packedLength;
      const size = inside ? view.getUint32(at, true) : Number.POSITIVE_INFINITY;
      at += WORD_BYTES + size;
      unclaimed -= WORD_BYTES + size;
      if (at > packedLength || unclaimed < 0) throw damaged(WHAT, `has no room for block ${block}`);
      if (length / streams <= size * mostRatio) return bytes.subarray(at - size, at);
      throw damaged(WHAT, `claims ${length / streams} bytes for a stream of ${size}`);
    });
  });
}

/** A stream as long as its contents is stored as it is. */
function decodeStreams(streams: Uint8Array[], decoder: BlockDecoder, block: Uint8Array): void {
  const length = block.length / streams.length;
  streams.forEach((stream, position) => {
    const part = block.subarray(position * length, (position + 1) * length);
    if (stream.length === length) part.set(stream);
    else decoder.decode(stream, part);
  });
}

function decodeStored(bytes: Uint8Array, header: Header, target: ByteTarget): Uint8Array {
  const { byteLength, packedLength } = header;
  if (packedLength !== HEADER_BYTES + byteLength) {
    throw damaged(WHAT, `claims to store ${byteLength} bytes in ${packedLength}`);
  }
  const out = outputFor(WHAT, byteLength, target);
  out.set(bytes.subarray(HEADER_BYTES, packedLength));
  return out;
}

/** `decoder` is for the format that the chunk's header names. */
export function decodeChunk(
  bytes: Uint8Array,
  header: Header,
  decoder: BlockDecoder,
  target: ByteTarget,
): Uint8Array {
  if (header.stored) return decodeStored(bytes, header, target);
  const blocks = findStreams(bytes, header, decoder.mostRatio);
  const out = outputFor(WHAT, header.byteLength, target);
  const shuffling = shufflingOf(header);
  blocks.forEach((streams, block) => {
    const start = block * header.blockBytes;
    const length = lengthOfBlock(header, block);
    const extent = shuffling?.extent(length);
    if (!shuffling || !extent) {
      decodeStreams(streams, decoder, out.subarray(start, start + length));
      return;
    }
    const shuffled = shuffling.shuffler.staging(length);
    decodeStreams(streams, decoder, shuffled);
    out.set(shuffled.subarray(extent), start + extent);
    shuffling.shuffler.unshuffle(shuffled.subarray(0, extent), out, start);
  });
  return out;
}
