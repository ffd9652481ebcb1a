// From the prefixes and planes of a batch to the stream.
import { PLANE_COUNTS, PLANES, PREFIX_LENGTHS, PREFIXES } from "./batch";
import { padStream, pendingAt, put } from "./bits";
import { writeLongPlanes } from "./long-planes";
import { writePlanePairs } from "./plane-pairs";
import { blockBytes, cutOf, minbits, Rank1, Rank2, Rank3, Rank4, rank } from "./settings";
import { writeWordPlanes } from "./write-planes";

/** The writer of each rank. A plane is half a byte in 1-D, and one word in 2-D and 3-D. */
function writePlanes<D>(at: u32, end: u32, pending: u64, from: usize, count: u32): u32 {
  if (sizeof<D>() === sizeof<Rank1>())
    return inline.always(writePlanePairs(at, end, pending, from, count));
  if (sizeof<D>() === sizeof<Rank2>())
    return inline.always(writeWordPlanes<D, u16>(at, end, pending, from, count));
  if (sizeof<D>() === sizeof<Rank3>())
    return inline.always(writeWordPlanes<D, u64>(at, end, pending, from, count));
  return writeLongPlanes(at, end, pending, from, count);
}

function writeBlocksOf<D>(at: u32, count: u32, starts: usize): u32 {
  for (let slot: usize = 0, planes = PLANES; slot < 4 * count; slot += 4, planes += blockBytes) {
    const start = at;
    store<u32>(starts + slot, start);
    const prefixLength = load<u32>(slot, PREFIX_LENGTHS);
    const pending = put(at, pendingAt(at), load<u32>(slot, PREFIXES), prefixLength);
    at += prefixLength;
    const planeCount = load<u32>(slot, PLANE_COUNTS);
    if (planeCount > 0) {
      const end = cutOf(start, prefixLength);
      at = min(inline.always(writePlanes<D>(at, end, pending, planes, planeCount)), end);
    }
    if (at < start + minbits) {
      padStream(at, start + minbits);
      at = start + minbits;
    }
  }
  return at;
}

/** Records each block's position at `starts`, and returns the position after the last. */
export function writeBlocks(at: u32, count: u32, starts: usize): u32 {
  if (rank === 1) return writeBlocksOf<Rank1>(at, count, starts);
  if (rank === 2) return writeBlocksOf<Rank2>(at, count, starts);
  if (rank === 3) return writeBlocksOf<Rank3>(at, count, starts);
  return writeBlocksOf<Rank4>(at, count, starts);
}
