// In doubles: the spectrum of instrument data often spans more than a float's 24 bits.
import { sumOfDoubles } from "../common/lanes";
import { LARGEST_BLOCK, MAX_LINEAR_ORDER } from "./levels";

/** As many sums as fit in registers. */
const LAGS_AT_ONCE: i32 = 9;
/** Zeros after the windowed samples, for the lags to run into. */
const TAIL_BYTES: i32 = (MAX_LINEAR_ORDER + LAGS_AT_ONCE + 7) * 8;
const WINDOWED = memory.data(LARGEST_BLOCK * 8 + TAIL_BYTES, 64);

/** A double for each lag from 0. */
export const CORRELATIONS = memory.data((MAX_LINEAR_ORDER + LAGS_AT_ONCE) * 8, 16);

/** A Tukey window, with 3t² - 2t³ for the cosine: the first and last quarters fade. */
function applyWindow(samples: usize, count: i32): void {
  const fadeLength = (count >> 3) << 1;
  const last = (count - 2) * 8;
  const step = 1 / <f64>(fadeLength + 1);
  const steps = f64x2.splat(2 * step);
  const three = f64x2.splat(3);
  let t = f64x2.replace_lane(steps, 0, step);
  for (let at = 0; at < fadeLength * 8; at += 16, t = f64x2.add(t, steps)) {
    const rising = f64x2.mul(f64x2.mul(t, t), f64x2.sub(three, f64x2.add(t, t)));
    const falling = v128.shuffle<f64>(rising, rising, 1, 0);
    v128.store(WINDOWED + at, f64x2.mul(v128.load(samples + at), rising));
    v128.store(WINDOWED + last - at, f64x2.mul(v128.load(samples + last - at), falling));
  }
  memory.copy(WINDOWED + fadeLength * 8, samples + fadeLength * 8, (count - 2 * fadeLength) * 8);
  memory.fill(WINDOWED + count * 8, 0, TAIL_BYTES);
}

function addProducts(sum: v128, a: v128, laterA: v128, b: v128, laterB: v128): v128 {
  return f64x2.add(sum, f64x2.add(f64x2.mul(a, laterA), f64x2.mul(b, laterB)));
}

/** Takes two vectors at a time, so that most loads serve two lags. */
function correlate(count: i32, firstLag: i32): void {
  let sum0 = f64x2.splat(0);
  let sum1 = sum0;
  let sum2 = sum0;
  let sum3 = sum0;
  let sum4 = sum0;
  let sum5 = sum0;
  let sum6 = sum0;
  let sum7 = sum0;
  let sum8 = sum0;
  for (let at = WINDOWED; at < WINDOWED + count * 8; at += 32) {
    const a = v128.load(at);
    const b = v128.load(at, 16);
    const later = at + firstLag * 8;
    const x2 = v128.load(later, 16);
    sum0 = addProducts(sum0, a, v128.load(later), b, x2);
    const x4 = v128.load(later, 32);
    sum2 = addProducts(sum2, a, x2, b, x4);
    const x6 = v128.load(later, 48);
    sum4 = addProducts(sum4, a, x4, b, x6);
    const x8 = v128.load(later, 64);
    sum6 = addProducts(sum6, a, x6, b, x8);
    sum8 = addProducts(sum8, a, x8, b, v128.load(later, 80));
    const x3 = v128.load(later, 24);
    sum1 = addProducts(sum1, a, v128.load(later, 8), b, x3);
    const x5 = v128.load(later, 40);
    sum3 = addProducts(sum3, a, x3, b, x5);
    const x7 = v128.load(later, 56);
    sum5 = addProducts(sum5, a, x5, b, x7);
    sum7 = addProducts(sum7, a, x7, b, v128.load(later, 72));
  }
  const target = CORRELATIONS + firstLag * 8;
  store<f64>(target, sumOfDoubles(sum0));
  store<f64>(target, sumOfDoubles(sum1), 8);
  store<f64>(target, sumOfDoubles(sum2), 16);
  store<f64>(target, sumOfDoubles(sum3), 24);
  store<f64>(target, sumOfDoubles(sum4), 32);
  store<f64>(target, sumOfDoubles(sum5), 40);
  store<f64>(target, sumOfDoubles(sum6), 48);
  store<f64>(target, sumOfDoubles(sum7), 56);
  store<f64>(target, sumOfDoubles(sum8), 64);
}

/** Fills `CORRELATIONS` up to lag `order`, from samples that are doubles. */
export function autocorrelate(samples: usize, count: i32, order: i32): void {
  applyWindow(samples, count);
  for (let lag = 0; lag <= order; lag += LAGS_AT_ONCE) correlate(count, lag);
}
