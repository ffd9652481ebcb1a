// Between a batch's integers and its bit planes. `planeCount` is the most that any block uses.
import { INTEGERS, LANES, PLANES } from "./batch";
import { coefficientsToRows, rowsToCoefficients } from "./bit-matrix";
import { planesToRows, rowsToPlanes } from "./byte-matrix";
import { blocksToLanes, joinHalves, lanesToBlocks, NEGABINARY_32, splitHalves } from "./lanes";
import { lift, unlift } from "./lifting";
import { coefficientsToNibbles, nibblesToCoefficients } from "./nibble-matrix";
import { blockBytes, blockSize, rank, valueBits } from "./settings";

const ROWS = INTEGERS;

function groupsOf(blocks: u32): u32 {
  return (blocks + 3) >> 2;
}

/** Makes 32 planes of each block, from groups of 32-bit coefficients that are `step` apart. */
function makePlanes(lanes: usize, step: usize, planes: usize, groups: u32, negabinary: u32): void {
  for (; groups > 0; groups--, lanes += step, planes += 4 * blockBytes) {
    if (rank === 1) {
      inline.always(coefficientsToNibbles(lanes, planes, negabinary));
    } else {
      coefficientsToRows(lanes, ROWS, negabinary);
      rowsToPlanes(ROWS, planes);
    }
  }
}

function makeCoefficients(
  planes: usize,
  lanes: usize,
  step: usize,
  groups: u32,
  negabinary: u32,
): void {
  for (; groups > 0; groups--, lanes += step, planes += 4 * blockBytes) {
    if (rank === 1) {
      inline.always(nibblesToCoefficients(planes, lanes, negabinary));
    } else {
      planesToRows(planes, ROWS);
      rowsToCoefficients(ROWS, lanes, negabinary);
    }
  }
}

export function integersToPlanes(integers: usize, blocks: u32, planeCount: u32): void {
  const groups = groupsOf(blocks);
  const groupBytes = 16 * blockSize;
  const bytes = 4 * groups * blockBytes;
  if (valueBits === 32) {
    blocksToLanes<i32>(integers, LANES, bytes);
    lift<i32>(LANES, bytes);
    makePlanes(LANES, groupBytes, PLANES, groups, NEGABINARY_32);
    return;
  }
  blocksToLanes<i64>(integers, LANES, bytes);
  lift<i64>(LANES, bytes);
  splitHalves(LANES, bytes);
  makePlanes(LANES, 2 * groupBytes, PLANES, groups, 0);
  if (planeCount > 32) {
    makePlanes(LANES + groupBytes, 2 * groupBytes, PLANES + 4 * blockSize, groups, 0);
  }
}

/** Gives 32-bit integers from the first 32 planes. */
export function planesToIntegers32(integers: usize, blocks: u32): void {
  const groups = groupsOf(blocks);
  const groupBytes = 16 * blockSize;
  makeCoefficients(PLANES, LANES, groupBytes, groups, NEGABINARY_32);
  unlift<i32>(LANES, groups * groupBytes);
  lanesToBlocks<i32>(LANES, integers, groups * groupBytes);
}

export function planesToIntegers64(integers: usize, blocks: u32, planeCount: u32): void {
  const groups = groupsOf(blocks);
  const groupBytes = 16 * blockSize;
  const bytes = 2 * groups * groupBytes;
  makeCoefficients(PLANES, LANES, 2 * groupBytes, groups, 0);
  if (planeCount > 32) {
    makeCoefficients(PLANES + 4 * blockSize, LANES + groupBytes, 2 * groupBytes, groups, 0);
  }
  joinHalves(LANES, bytes, planeCount > 32);
  unlift<i64>(LANES, bytes);
  lanesToBlocks<i64>(LANES, integers, bytes);
}
