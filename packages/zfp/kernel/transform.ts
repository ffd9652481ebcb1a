// Between a batch's integers and its bit planes.
import {
  BATCH_VALUES,
  groupAt,
  HIGH_HALVES,
  INTEGERS,
  isEmptyGroup,
  LOW_HALVES,
  mostPlanes,
  PLANES,
} from "./batch";
import { coefficientsToRows, rowsToCoefficients } from "./bit-matrix";
import { planesToRows, rowsToPlanes } from "./byte-matrix";
import { joinHalves, NEGABINARY_32, splitHalves } from "./halves";
import { lift, unlift } from "./lifting";
import { coefficientsToNibbles, nibblesToCoefficients } from "./nibble-matrix";
import { blockBytes, blockSize, Rank1, Rank2, Rank3, Rank4, rank, valueBits } from "./settings";

const ROWS = memory.data(<i32>BATCH_VALUES * 4, 64);

function makePlanesAt<D>(cells: usize, planes: usize, bytes: usize, negabinary: u32): void {
  const stop = cells + bytes;
  do {
    if (sizeof<D>() === sizeof<Rank1>()) {
      inline.always(coefficientsToNibbles(cells, planes, negabinary));
    } else {
      inline.always(coefficientsToRows<D>(cells, ROWS, negabinary));
      inline.always(rowsToPlanes<D>(ROWS, planes));
    }
    planes += 4 * blockBytes;
    cells += 64 << (2 * alignof<D>());
  } while (cells < stop);
}

/** Makes 32 planes of each block, from `bytes` of 32-bit cells. */
function makePlanes(cells: usize, planes: usize, bytes: usize, negabinary: u32): void {
  if (rank === 1) makePlanesAt<Rank1>(cells, planes, bytes, negabinary);
  else if (rank === 2) makePlanesAt<Rank2>(cells, planes, bytes, negabinary);
  else if (rank === 3) makePlanesAt<Rank3>(cells, planes, bytes, negabinary);
  else makePlanesAt<Rank4>(cells, planes, bytes, negabinary);
}

function makeCellsAt<D>(planes: usize, cells: usize, bytes: usize, negabinary: u32): void {
  const stop = cells + bytes;
  do {
    if (sizeof<D>() === sizeof<Rank1>()) {
      inline.always(nibblesToCoefficients(planes, cells, negabinary));
    } else {
      inline.always(planesToRows<D>(planes, ROWS));
      inline.always(rowsToCoefficients<D>(ROWS, cells, negabinary));
    }
    planes += 4 * blockBytes;
    cells += 64 << (2 * alignof<D>());
  } while (cells < stop);
}

function makeCells(planes: usize, cells: usize, bytes: usize, negabinary: u32): void {
  if (rank === 1) makeCellsAt<Rank1>(planes, cells, bytes, negabinary);
  else if (rank === 2) makeCellsAt<Rank2>(planes, cells, bytes, negabinary);
  else if (rank === 3) makeCellsAt<Rank3>(planes, cells, bytes, negabinary);
  else makeCellsAt<Rank4>(planes, cells, bytes, negabinary);
}

/** Transforms the groups from the slot `first` up to `stop`. */
function transformGroups(first: usize, stop: usize): void {
  const start = groupAt<i32>(first);
  const end = groupAt<i32>(stop);
  if (valueBits === 32) {
    lift<i32>(start, end);
    makePlanes(INTEGERS + start, PLANES + start, end - start, NEGABINARY_32);
    return;
  }
  lift<i64>(2 * start, 2 * end);
  splitHalves(start, end);
  makePlanes(HIGH_HALVES + start, PLANES + 2 * start, end - start, 0);
  if (mostPlanes(first, stop) <= 32) return;
  makePlanes(LOW_HALVES + start, PLANES + 2 * start + 4 * blockSize, end - start, 0);
}

export function integersToPlanes(groups: u32): void {
  for (let slot: usize = 0; slot < 16 * groups; slot += 16) {
    const first = slot;
    while (slot < 16 * groups && !isEmptyGroup(slot)) slot += 16;
    if (slot > first) transformGroups(first, slot);
  }
}

/** Makes 32-bit cells at the offset `start`, from the first 32 planes of some groups. */
export function planesToIntegers32(first: usize, stop: usize, start: usize): void {
  const bytes = groupAt<i32>(stop - first);
  makeCells(PLANES + (first >> 2) * blockBytes, INTEGERS + start, bytes, NEGABINARY_32);
  unlift<i32>(start, start + bytes);
}

export function planesToIntegers64(first: usize, stop: usize, hasLow: bool): void {
  const start = groupAt<i32>(first);
  const end = groupAt<i32>(stop);
  makeCells(PLANES + 2 * start, HIGH_HALVES + start, end - start, 0);
  if (hasLow) makeCells(PLANES + 2 * start + 4 * blockSize, LOW_HALVES + start, end - start, 0);
  joinHalves(start, end, hasLow);
  unlift<i64>(2 * start, 2 * end);
}
