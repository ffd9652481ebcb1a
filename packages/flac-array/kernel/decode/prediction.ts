// sample[t] = floor(residual[t] + sum of coefficient[j] × sample[t - 1 - j])
//
// Each sample waits for the one before it, but only within its subframe. So four subframes are
// restored side by side, in the lanes of two vectors.
import { MAX_ORDER } from "../common/format";
import { highHalves, lowHalves } from "../common/lanes";
import { PLANE_BYTES, Subframe } from "./subframe";

const LANES: i32 = 4;
/** A row holds one double for each lane. */
const ROW: i32 = LANES * 8;
/** The history is rewound after this many samples, so that it stays in the cache. */
const TILE: i32 = 256;

const WEIGHTS = memory.data(MAX_ORDER * ROW, 64);
const HISTORY = memory.data((MAX_ORDER + TILE) * ROW, 64);
const PRESENT = HISTORY + MAX_ORDER * ROW;
/** Where each lane's residual starts. */
const RESIDUALS = memory.data(LANES * 4, 16);
const IDLE_PLANE = memory.data(PLANE_BYTES, 64);

let lanesInUse: i32 = 0;
let highestOrder: i32 = 0;
let longestResidual: i32 = 0;

/**
 * Restores two samples of each of two lanes, and returns the later ones. Taking two at once lets
 * every load serve twice. `taps` is even.
 */
function advance(a: usize, b: usize, row: usize, weights: usize, latest: v128, taps: i32): v128 {
  let first = lowHalves(v128.load(a), v128.load(b));
  let second = highHalves(v128.load(a), v128.load(b));
  let oldest = v128.load(row - taps * ROW);
  for (let back = taps * ROW; back > 2 * ROW; back -= 2 * ROW) {
    const far = v128.load(weights + back - ROW);
    const near = v128.load(weights + back - 2 * ROW);
    const middle = v128.load(row - back, ROW);
    const newest = v128.load(row - back, 2 * ROW);
    first = f64x2.add(first, f64x2.add(f64x2.mul(far, oldest), f64x2.mul(near, middle)));
    second = f64x2.add(second, f64x2.add(f64x2.mul(far, middle), f64x2.mul(near, newest)));
    oldest = newest;
  }
  const far = v128.load(weights, ROW);
  const near = v128.load(weights);
  first = f64x2.add(first, f64x2.mul(far, oldest));
  first = f64x2.floor(f64x2.add(first, f64x2.mul(near, latest)));
  second = f64x2.add(second, f64x2.mul(far, latest));
  second = f64x2.floor(f64x2.add(second, f64x2.mul(near, first)));
  v128.store(row, first);
  v128.store(row, second, ROW);
  v128.store(a, lowHalves(first, second));
  v128.store(b, highHalves(first, second));
  return second;
}

function restoreTile(start: i32, count: i32, taps: i32): void {
  const a = load<usize>(RESIDUALS);
  const b = load<usize>(RESIDUALS, 4);
  const c = load<usize>(RESIDUALS, 8);
  const d = load<usize>(RESIDUALS, 12);
  const hasSecondPair = lanesInUse > 2;
  let latestAB = v128.load(PRESENT - ROW);
  let latestCD = v128.load(PRESENT - ROW, 16);
  let row = PRESENT;
  for (let at = start * 8; at < (start + count) * 8; at += 16, row += 2 * ROW) {
    latestAB = inline.always(advance(a + at, b + at, row, WEIGHTS, latestAB, taps));
    if (!hasSecondPair) continue;
    latestCD = inline.always(advance(c + at, d + at, row + 16, WEIGHTS + 16, latestCD, taps));
  }
}

/** Restores the waiting subframes. A short one runs on into the spare room of its plane. */
export function finishPrediction(): void {
  if (lanesInUse === 0) return;
  for (let lane = lanesInUse; lane < LANES; lane++) store<usize>(RESIDUALS + lane * 4, IDLE_PLANE);
  const taps = (highestOrder + 1) & ~1;
  for (let start = 0; start < longestResidual; start += TILE) {
    restoreTile(start, min(TILE, longestResidual - start), taps);
    memory.copy(PRESENT - taps * ROW, PRESENT + (TILE - taps) * ROW, taps * ROW);
  }
  lanesInUse = 0;
}

function clearLanes(): void {
  memory.fill(WEIGHTS, 0, MAX_ORDER * ROW);
  memory.fill(HISTORY, 0, MAX_ORDER * ROW);
  highestOrder = 0;
  longestResidual = 0;
}

/** Gives a subframe a lane. Its samples are ready after `finishPrediction`. */
export function startPrediction(subframe: Subframe): void {
  const order = subframe.order;
  if (order === 0) return;
  if (lanesInUse === 0) clearLanes();
  const lane = lanesInUse++;
  const residual = subframe.plane + order * 8;
  for (let tap = 0; tap < order; tap++) {
    store<f64>(WEIGHTS + tap * ROW + lane * 8, load<f64>(subframe.coefficients + tap * 8));
    store<f64>(PRESENT - (tap + 1) * ROW + lane * 8, load<f64>(residual - (tap + 1) * 8));
  }
  store<usize>(RESIDUALS + lane * 4, residual);
  highestOrder = max(highestOrder, order);
  longestResidual = max(longestResidual, subframe.blockSize - order);
  if (lanesInUse === LANES) finishPrediction();
}
