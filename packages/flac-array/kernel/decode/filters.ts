// sample[t] = floor(residual[t] + sum of weight[j] × sample[t - 1 - j])
//
// Each sample waits for the one before it, but only within its subframe. So four subframes are
// restored side by side, in the lanes of two vectors. `a` to `d` are where their residuals lie.
import { MAX_ORDER } from "../common/format";
import { highHalves, lowHalves } from "../common/lanes";

export const LANES: i32 = 4;
/** A row holds one double for each lane. */
export const ROW: i32 = LANES * 8;
/** The history is rewound after this many samples, so that it stays in the cache. */
const TILE: i32 = 256;

/** A row for each tap, the latest sample's first. */
export const WEIGHTS = memory.data(MAX_ORDER * ROW, 64);
/** A row for each sample, with the warm-up samples just before `PRESENT`. */
export const HISTORY = memory.data((MAX_ORDER + TILE) * ROW, 64);
export const PRESENT = HISTORY + MAX_ORDER * ROW;

/** Adds two taps. The nearer comes last, since its sample is the later to be known. */
function addTaps(sum: v128, farWeight: v128, far: v128, nearWeight: v128, near: v128): v128 {
  return f64x2.add(f64x2.add(sum, f64x2.mul(farWeight, far)), f64x2.mul(nearWeight, near));
}

function storeTwo(a: usize, b: usize, first: v128, second: v128): void {
  v128.store(a, lowHalves(first, second));
  v128.store(b, highHalves(first, second));
}

/** Up to two taps, whose history fits in registers. */
export function runShortFilter(a: usize, b: usize, c: usize, d: usize, count: i32): void {
  const nearAB = v128.load(WEIGHTS);
  const nearCD = v128.load(WEIGHTS, 16);
  const farAB = v128.load(WEIGHTS + ROW);
  const farCD = v128.load(WEIGHTS + ROW, 16);
  let firstAB = v128.load(PRESENT - 2 * ROW);
  let firstCD = v128.load(PRESENT - 2 * ROW, 16);
  let secondAB = v128.load(PRESENT - ROW);
  let secondCD = v128.load(PRESENT - ROW, 16);
  for (let at = 0; at < count * 8; at += 16) {
    let x = v128.load(a + at);
    let y = v128.load(b + at);
    firstAB = f64x2.floor(addTaps(lowHalves(x, y), farAB, firstAB, nearAB, secondAB));
    secondAB = f64x2.floor(addTaps(highHalves(x, y), farAB, secondAB, nearAB, firstAB));
    inline.always(storeTwo(a + at, b + at, firstAB, secondAB));
    x = v128.load(c + at);
    y = v128.load(d + at);
    firstCD = f64x2.floor(addTaps(lowHalves(x, y), farCD, firstCD, nearCD, secondCD));
    secondCD = f64x2.floor(addTaps(highHalves(x, y), farCD, secondCD, nearCD, firstCD));
    inline.always(storeTwo(c + at, d + at, firstCD, secondCD));
  }
}

/**
 * Restores four samples of each of two lanes, and returns the last ones. Taking four at once lets
 * every load serve several products. `taps` is even, and at least 4.
 */
function advance(a: usize, b: usize, row: usize, weights: usize, latest: v128, taps: i32): v128 {
  let s0 = lowHalves(v128.load(a), v128.load(b));
  let s1 = highHalves(v128.load(a), v128.load(b));
  let s2 = lowHalves(v128.load(a, 16), v128.load(b, 16));
  let s3 = highHalves(v128.load(a, 16), v128.load(b, 16));
  let pair = weights + (taps - 2) * ROW;
  let past = row - taps * ROW;
  for (; pair > weights + 2 * ROW; pair -= 2 * ROW, past += 2 * ROW) {
    const far = v128.load(pair, ROW);
    const near = v128.load(pair);
    const x1 = v128.load(past, ROW);
    const x2 = v128.load(past, 2 * ROW);
    const x3 = v128.load(past, 3 * ROW);
    s0 = addTaps(s0, far, v128.load(past), near, x1);
    s1 = addTaps(s1, far, x1, near, x2);
    s2 = addTaps(s2, far, x2, near, x3);
    s3 = addTaps(s3, far, x3, near, v128.load(past, 4 * ROW));
  }
  // The four nearest taps also weigh samples of this step.
  const w1 = v128.load(weights);
  const w2 = v128.load(weights, ROW);
  const w3 = v128.load(weights, 2 * ROW);
  const w4 = v128.load(weights, 3 * ROW);
  const x1 = v128.load(past, ROW);
  const x2 = v128.load(past, 2 * ROW);
  s0 = f64x2.floor(addTaps(addTaps(s0, w4, v128.load(past), w3, x1), w2, x2, w1, latest));
  s1 = f64x2.floor(addTaps(addTaps(s1, w4, x1, w3, x2), w2, latest, w1, s0));
  s2 = f64x2.floor(addTaps(addTaps(s2, w4, x2, w3, latest), w2, s0, w1, s1));
  s3 = f64x2.floor(addTaps(addTaps(s3, w4, latest, w3, s0), w2, s1, w1, s2));
  v128.store(row, s0);
  v128.store(row, s1, ROW);
  v128.store(row, s2, 2 * ROW);
  v128.store(row, s3, 3 * ROW);
  inline.always(storeTwo(a, b, s0, s1));
  inline.always(storeTwo(a + 16, b + 16, s2, s3));
  return s3;
}

/** `c` is 0 if only two lanes are in use. */
export function runLongFilter(a: usize, b: usize, c: usize, d: usize, count: i32, taps: i32): void {
  let latestAB = v128.load(PRESENT - ROW);
  let latestCD = v128.load(PRESENT - ROW, 16);
  for (let start = 0; start < count; start += TILE) {
    const end = min(start + TILE, count) * 8;
    for (let at = start * 8, row = PRESENT; at < end; at += 32, row += 4 * ROW) {
      latestAB = inline.always(advance(a + at, b + at, row, WEIGHTS, latestAB, taps));
      if (c === 0) continue;
      latestCD = inline.always(advance(c + at, d + at, row + 16, WEIGHTS + 16, latestCD, taps));
    }
    for (let at = PRESENT - taps * ROW; at < PRESENT; at += 16) {
      v128.store(at, v128.load(at, TILE * ROW));
    }
  }
}
