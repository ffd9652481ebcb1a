// From the prefixes and planes of a batch to the stream.
import { blockAt, PLANES } from "./batch";
import { padStream, pendingAt, put } from "./bits";
import { writePlanePairs } from "./plane-pairs";
import { blockBytes, cutOf, minbits, rank } from "./settings";
import { writeLongPlanes, writeWordPlanes } from "./write-planes";

/** P stands for the size of a plane: u8 in 1-D, u16 in 2-D, u64 in 3-D and v128 in 4-D. */
function writePlanes<P>(at: u32, end: u32, pending: u64, from: usize, count: u32): u32 {
  if (sizeof<P>() === 1) return inline.always(writePlanePairs(at, end, pending, from, count));
  if (isVector<P>()) return writeLongPlanes(at, end, pending, from, from + 32 * count);
  else return inline.always(writeWordPlanes<P>(at, end, pending, from, from + count * sizeof<P>()));
}

function writeBlocksOf<P>(at: u32, count: u32, starts: usize): u32 {
  let planes = PLANES;
  for (let index: u32 = 0; index < count; index++, planes += blockBytes) {
    const block = blockAt(index);
    const start = at;
    store<u32>(starts + 4 * index, start);
    const prefixBits = block.prefixBits;
    const end = cutOf(start, prefixBits);
    const pending = put(at, pendingAt(at), block.prefix, prefixBits);
    const planeCount = block.planeCount;
    at = inline.always(writePlanes<P>(at + prefixBits, end, pending, planes, planeCount));
    at = min(at, end);
    if (at < start + minbits) {
      padStream(at, start + minbits);
      at = start + minbits;
    }
  }
  return at;
}

/** Records each block's position at `starts`, and returns the position after the last. */
export function writeBlocks(at: u32, count: u32, starts: usize): u32 {
  if (rank === 1) return writeBlocksOf<u8>(at, count, starts);
  if (rank === 2) return writeBlocksOf<u16>(at, count, starts);
  if (rank === 3) return writeBlocksOf<u64>(at, count, starts);
  return writeBlocksOf<v128>(at, count, starts);
}
