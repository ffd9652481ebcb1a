// Chooses a variable's bins: counts its latents between the cuts, and merges the cells that result.
import { binAt, MAX_STATES } from "../bins";
import { bitLength, wordAt } from "../bits";
import { CUTS, proposeCuts } from "./cuts";
import { locate } from "./sort";

/** The latents from one cut to the next. */
@unmanaged
class Cell {
  least: u64;
  greatest: u64;
  count: u32;
  /** Its index among the cuts, before the empty cells were dropped. */
  cut: u32;
  /** The least cost of all the cells before this one, and where the last bin of that begins. */
  costBefore: f32;
  lastBinStart: u32;
}

const CELLS = memory.data(32 * (MAX_STATES + 1), 32);
const BIN_OF_CUT = memory.data(2 * MAX_STATES, 16);

let fittedBits: f32 = 0;

function cellAt(index: u32): Cell {
  return changetype<Cell>(CELLS + 32 * index);
}

/** Within 2e-6: the exponent, and three terms of the series for a fraction near 1. */
function log2(count: u32): f32 {
  const bits = reinterpret<i32>(<f32>(<i32>count));
  const exponent = (bits - reinterpret<i32>(<f32>Math.SQRT1_2)) >> 23;
  const fraction = reinterpret<f32>(bits - (exponent << 23));
  const t = (fraction - 1) / (fraction + 1);
  return <f32>exponent + t * (<f32>2.88539 + t * t * (<f32>0.961797 + t * t * <f32>0.598979));
}

/** Notes each latent's cut in `codes`, and returns the number of cells that are not empty. */
function fillCells(latents: usize, count: u32, cutCount: u32, codes: usize): u32 {
  for (let cut: u32 = 0; cut < cutCount; cut++) {
    const cell = cellAt(cut);
    cell.least = u64.MAX_VALUE;
    cell.greatest = 0;
    cell.count = 0;
    cell.cut = cut;
  }
  locate(latents, count, CUTS, cutCount, codes);
  for (let i: u32 = 0; i < count; i++) {
    const latent = wordAt(latents, i);
    const cell = cellAt(load<u32>(codes + 4 * i));
    if (latent < cell.least) cell.least = latent;
    if (latent > cell.greatest) cell.greatest = latent;
    cell.count++;
  }
  let kept: u32 = 0;
  for (let cut: u32 = 0; cut < cutCount; cut++) {
    if (cellAt(cut).count > 0) memory.copy(CELLS + 32 * kept++, CELLS + 32 * cut, 32);
  }
  return kept;
}

/** The cheapest way to group neighbouring cells, by dynamic programming. */
function groupCells(cellCount: u32, total: u32, bitsPerBin: f32): void {
  const totalLog = log2(total);
  cellAt(0).costBefore = 0;
  for (let end: u32 = 1; end <= cellCount; end++) {
    const greatest = cellAt(end - 1).greatest;
    let best = f32.MAX_VALUE;
    let count: u32 = 0;
    for (let start = end; start-- > 0; ) {
      const cell = cellAt(start);
      count += cell.count;
      const offsetBits = <f32>(<i32>bitLength(greatest - cell.least));
      const bitsEach = offsetBits + totalLog - inline.always(log2(count));
      const cost = cell.costBefore + <f32>(<i32>count) * bitsEach;
      if (cost >= best) continue;
      best = cost;
      cellAt(end).lastBinStart = start;
    }
    cellAt(end).costBefore = best + bitsPerBin;
  }
}

function writeBins(cellCount: u32, bins: usize): u32 {
  let binCount: u32 = 0;
  for (let end = cellCount; end > 0; end = cellAt(end).lastBinStart) binCount++;
  for (let end = cellCount, index = binCount; index-- > 0; end = cellAt(end).lastBinStart) {
    const start = cellAt(end).lastBinStart;
    const bin = binAt(bins, index);
    bin.lower = cellAt(start).least;
    bin.offsetBits = bitLength(cellAt(end - 1).greatest - bin.lower);
    bin.weight = 0;
    for (let cell = start; cell < end; cell++) {
      bin.weight += cellAt(cell).count;
      store<u16>(BIN_OF_CUT + 2 * cellAt(cell).cut, index);
    }
  }
  return binCount;
}

/**
 * Writes bins for at least one latent, each with its count as its weight, and each latent's bin
 * to `codes`. Returns the number of bins. `scratch` holds 2 × `count` words.
 */
export function fitBins(
  latents: usize,
  count: u32,
  quantiles: u32,
  bitsPerBin: f32,
  bins: usize,
  codes: usize,
  scratch: usize,
): u32 {
  const cellCount = fillCells(
    latents,
    count,
    proposeCuts(latents, count, quantiles, scratch),
    codes,
  );
  groupCells(cellCount, count, bitsPerBin);
  fittedBits = cellAt(cellCount).costBefore;
  const binCount = writeBins(cellCount, bins);
  for (let at = codes; at < codes + 4 * count; at += 4) {
    store<u32>(at, load<u16>(BIN_OF_CUT + 2 * load<u32>(at)));
  }
  return binCount;
}

/** What the latents of the last `fitBins` would take, with their bins. */
export function bitsOfFit(): f32 {
  return fittedBits;
}
