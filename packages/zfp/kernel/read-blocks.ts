// From the stream to the exponents and planes of a batch.
import { EXPONENTS, PLANE_COUNTS, PLANES, RAW_BITS } from "./batch";
import { peek } from "./bits";
import { readLongPlanes } from "./long-planes";
import { readPlanePairs } from "./plane-pairs";
import { planesEnd, readWordPlanes } from "./read-planes";
import {
  blockBytes,
  cutOf,
  exponentBits,
  exponentMask,
  maxPlanes,
  minbits,
  planeCountBits,
  planesAt,
  Rank1,
  Rank2,
  Rank3,
  Rank4,
  rank,
  reversible,
  valueBits,
} from "./settings";

/** The reader of each rank. A plane is half a byte in 1-D, and one word in 2-D and 3-D. */
function readPlanes<D>(at: u32, end: u32, to: usize, count: u32): u32 {
  if (sizeof<D>() === sizeof<Rank1>()) return inline.always(readPlanePairs(at, end, to, count));
  if (sizeof<D>() === sizeof<Rank2>())
    return inline.always(readWordPlanes<D, u16>(at, end, to, count));
  if (sizeof<D>() === sizeof<Rank3>())
    return inline.always(readWordPlanes<D, u64>(at, end, to, count));
  return readLongPlanes(at, end, to, count);
}

/**
 * Floats start with 0 if they are all zero. If not they start with 1, then if reversible a flag for
 * raw bits, then an exponent unless they are raw. Any reversible block goes on with its plane count.
 */
function readBlock<D>(at: u32, slot: usize, planes: usize): u32 {
  const bits = <u32>peek(at);
  let count = maxPlanes;
  let length: u32 = 0;
  if (exponentBits > 0 && (bits & 1) === 0) {
    store<i32>(slot, 0, EXPONENTS);
    store<u32>(slot, 0, PLANE_COUNTS);
    return at + 1;
  }
  if (reversible) {
    if (exponentBits > 0) {
      store<i32>(slot, bits & 2 ? RAW_BITS : (bits >> 2) & exponentMask, EXPONENTS);
      length = bits & 2 ? 2 : 2 + exponentBits;
    }
    count = ((bits >> length) & (valueBits - 1)) + 1;
    length += planeCountBits();
  } else if (exponentBits > 0) {
    store<i32>(slot, (bits >> 1) & exponentMask, EXPONENTS);
    count = planesAt((bits >> 1) & exponentMask);
    length = 1 + exponentBits;
  }
  const end = cutOf(at, length);
  at = inline.always(readPlanes<D>(at + length, end, planes, count));
  // Of a block that is cut, only the planes that were reached need a transform.
  if (at === end)
    count = (2 * <u32>(planesEnd - planes) + (1 << (2 * alignof<D>())) - 1) >> (2 * alignof<D>());
  store<u32>(slot, count, PLANE_COUNTS);
  return at;
}

function readBlocksOf<D>(at: u32, count: u32, starts: usize): u32 {
  for (let slot: usize = 0, planes = PLANES; slot < 4 * count; slot += 4, planes += blockBytes) {
    store<u32>(starts + slot, at);
    at = max(inline.always(readBlock<D>(at, slot, planes)), at + minbits);
  }
  return at;
}

/** Records each block's position at `starts`, and returns the position after the last. */
export function readBlocks(at: u32, count: u32, starts: usize): u32 {
  memory.fill(PLANES, 0, count * blockBytes);
  // The spare lanes of the last group are empty.
  v128.store(4 * count, i32x4.splat(0), PLANE_COUNTS);
  if (rank === 1) return readBlocksOf<Rank1>(at, count, starts);
  if (rank === 2) return readBlocksOf<Rank2>(at, count, starts);
  if (rank === 3) return readBlocksOf<Rank3>(at, count, starts);
  return readBlocksOf<Rank4>(at, count, starts);
}
