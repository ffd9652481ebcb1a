// From the stream to the exponents and planes of a batch.
import { Block, blockAt, PLANES, RAW_BITS } from "./batch";
import { lowBits, peek } from "./bits";
import { readPlanePairs } from "./plane-pairs";
import { planesEnd, readLongPlanes, readWordPlanes } from "./read-planes";
import {
  blockBytes,
  blockSize,
  cutOf,
  exponentBits,
  maxPlanes,
  minbits,
  planeCountBits,
  planesAt,
  rank,
  reversible,
} from "./settings";

/** No block of the batch last read has more planes than this. */
export let mostPlanesRead: u32 = 0;

/**
 * Sets a block's exponent and plane count, and returns the length of its prefix. Floats start with
 * 0 if they are all zero; if not, with 1, then if reversible a flag for raw bits, then the exponent.
 */
function readPrefix(block: Block, bits: u32): u32 {
  let length: u32 = 0;
  if (exponentBits > 0) {
    if ((bits & 1) === 0) {
      block.exponent = 0;
      block.planeCount = 0;
      return 1;
    }
    length = 1 + <u32>reversible;
    if (reversible && (bits & 2) !== 0) {
      block.exponent = RAW_BITS;
    } else {
      const exponent = (bits >> length) & <u32>lowBits(exponentBits);
      block.exponent = exponent;
      length += exponentBits;
      if (!reversible) {
        block.planeCount = planesAt(exponent);
        return length;
      }
    }
  }
  if (!reversible) {
    block.planeCount = maxPlanes;
    return 0;
  }
  block.planeCount = ((bits >> length) & <u32>lowBits(planeCountBits())) + 1;
  return length + planeCountBits();
}

/** P stands for the size of a plane: u8 in 1-D, u16 in 2-D, u64 in 3-D and v128 in 4-D. */
function readPlanes<P>(at: u32, end: u32, to: usize, count: u32): u32 {
  if (sizeof<P>() === 1) return inline.always(readPlanePairs(at, end, to, count));
  if (isVector<P>()) return readLongPlanes(at, end, to, to + 32 * count);
  else return inline.always(readWordPlanes<P>(at, end, to, to + count * sizeof<P>()));
}

function readBlocksOf<P>(at: u32, count: u32, starts: usize): u32 {
  let most: u32 = 0;
  let planes = PLANES;
  for (let index: u32 = 0; index < count; index++, planes += blockBytes) {
    const block = blockAt(index);
    const start = at;
    store<u32>(starts + 4 * index, start);
    const prefixBits = inline.always(readPrefix(block, <u32>peek(at)));
    const end = cutOf(start, prefixBits);
    const planeCount = block.planeCount;
    at = inline.always(readPlanes<P>(at + prefixBits, end, planes, planeCount));
    at = max(at, start + minbits);
    const planesRead = (8 * <u32>(planesEnd - planes) + blockSize - 1) >> (2 * rank);
    block.planeCount = planesRead;
    most = max(most, planesRead);
  }
  mostPlanesRead = most;
  return at;
}

/** Records each block's position at `starts`, and returns the position after the last. */
export function readBlocks(at: u32, count: u32, starts: usize): u32 {
  memory.fill(PLANES, 0, count * blockBytes);
  if (rank === 1) return readBlocksOf<u8>(at, count, starts);
  if (rank === 2) return readBlocksOf<u16>(at, count, starts);
  if (rank === 3) return readBlocksOf<u64>(at, count, starts);
  return readBlocksOf<v128>(at, count, starts);
}
