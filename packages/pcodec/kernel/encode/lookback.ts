// Finds for each latent an earlier one that is close to it, at a distance that is cheap to code.
import { bitLength, lowBits, middle, setWord, wordAt } from "../bits";

const MAX_WINDOW: u32 = 1 << 15;
/** Latents that agree above these low bits count as near. */
const NEAR_BITS: u32 = 8;
/** The distances tried for every latent: pinned ones, recent winners, and two found by hashing. */
const PINNED: u32 = 4;
const RECENT: u32 = 6;
const TRIED: u32 = PINNED + RECENT + 2;

const DISTANCES = memory.data(4 * TRIED, 16);
const LAST_WON = memory.data(4 * TRIED, 16);
const WINS = memory.data(4 * (MAX_WINDOW + 1), 16);
const LAST_SEEN = memory.data(4 * 4 * MAX_WINDOW, 16);

const GOLDEN: u64 = ((<u64>0x9e3779b9) << 32) | 0x7f4a7c15;

let hashShift: u32 = 0;

/** Notes that `key` is at `index`, and returns the distance to where it may last have been. */
function revisit(key: u64, table: u32, index: u32): u32 {
  const slot = LAST_SEEN + 8 * <u32>((key * GOLDEN) >> hashShift) + 4 * table;
  const distance = index - load<u32>(slot);
  store<u32>(slot, index);
  return distance;
}

function setDistance(slot: u32, distance: u32, reach: u32): void {
  store<u32>(DISTANCES + 4 * slot, select<u32>(distance, 1, distance - 1 < reach));
}

function reset(window: u32, row: u32, plane: u32): void {
  hashShift = 64 - bitLength(window);
  memory.fill(LAST_SEEN, 0, 16 * window);
  memory.fill(WINS, 0, 4 * (window + 1));
  memory.fill(LAST_WON, 0, 4 * TRIED);
  for (let slot: u32 = 0; slot < TRIED; slot++) setDistance(slot, slot + 1, window);
  if (row > 1) setDistance(PINNED - 2, row, window);
  if (plane > 1) setDistance(PINNED - 1, plane, window);
}

/** The slot whose delta is shortest, where each doubling of a distance's wins is worth a bit. */
function bestSlot(latents: usize, index: u32, width: u32): u32 {
  const latent = wordAt(latents, index);
  let best = u32.MAX_VALUE;
  for (let slot: u32 = 0; slot < TRIED; slot++) {
    const distance = min(load<u32>(DISTANCES + 4 * slot), index);
    const delta =
      <i64>((latent - wordAt(latents, index - distance)) << (64 - width)) >> (64 - width);
    const cost = bitLength((delta << 1) ^ (delta >> 63)) + clz(load<u32>(WINS + 4 * distance) + 1);
    best = min(best, (cost << 4) | slot);
  }
  return best & 15;
}

/** A distance that hashing found takes the place of the recent one that won longest ago. */
function keep(distance: u32, index: u32): void {
  let stalest = PINNED;
  for (let slot = PINNED + 1; slot < PINNED + RECENT; slot++) {
    if (load<u32>(LAST_WON + 4 * slot) < load<u32>(LAST_WON + 4 * stalest)) stalest = slot;
  }
  store<u32>(DISTANCES + 4 * stalest, distance);
  store<u32>(LAST_WON + 4 * stalest, index);
}

/**
 * Writes a lookback and a delta for the latents from `start`, at least 1, to `end`. The window is
 * a power of two. `row` and `plane` are the array's strides, where like values are likely.
 */
export function findLookbacks(
  latents: usize,
  start: u32,
  end: u32,
  width: u32,
  window: u32,
  row: u32,
  plane: u32,
  lookbacks: usize,
  deltas: usize,
): void {
  reset(window, row, plane);
  for (let index = start - min(start, window); index < end; index++) {
    const latent = wordAt(latents, index);
    setDistance(TRIED - 2, revisit(latent, 0, index), window);
    setDistance(TRIED - 1, revisit(latent >> NEAR_BITS, 1, index), window);
    if (index < start) continue;
    const slot = bestSlot(latents, index, width);
    const distance = min(load<u32>(DISTANCES + 4 * slot), index);
    if (slot >= PINNED + RECENT) keep(distance, index);
    else store<u32>(LAST_WON + 4 * slot, index);
    store<u32>(WINS + 4 * distance, load<u32>(WINS + 4 * distance) + 1);
    const delta = latent - wordAt(latents, index - distance);
    setWord(lookbacks, index - start, distance);
    setWord(deltas, index - start, (delta + middle(width)) & lowBits(width));
  }
}
