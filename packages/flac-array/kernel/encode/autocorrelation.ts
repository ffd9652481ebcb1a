import { sumOfLanes } from "../common/lanes";
import { MAX_LINEAR_ORDER } from "./levels";
import { applyWindow, WINDOWED } from "./window";

/** As many sums as fit in registers. */
const LAGS_AT_ONCE: i32 = 9;
const CORRELATIONS = memory.data((MAX_LINEAR_ORDER + LAGS_AT_ONCE) * 8, 16);

export function correlationAt(lag: i32): f64 {
  return load<f64>(CORRELATIONS + lag * 8);
}

function setCorrelation<T>(lag: i32, sums: v128): void {
  store<f64>(CORRELATIONS + lag * 8, sumOfLanes<T>(sums));
}

function addProducts<T>(sums: v128, samples: v128, later: v128): v128 {
  return v128.add<T>(sums, v128.mul<T>(samples, later));
}

function correlate<T>(count: i32, firstLag: i32): void {
  let sums0 = i32x4.splat(0);
  let sums1 = sums0;
  let sums2 = sums0;
  let sums3 = sums0;
  let sums4 = sums0;
  let sums5 = sums0;
  let sums6 = sums0;
  let sums7 = sums0;
  let sums8 = sums0;
  let at = WINDOWED;
  do {
    const samples = v128.load(at);
    const later = at + firstLag * sizeof<T>();
    sums0 = addProducts<T>(sums0, samples, v128.load(later));
    sums1 = addProducts<T>(sums1, samples, v128.load(later, sizeof<T>()));
    sums2 = addProducts<T>(sums2, samples, v128.load(later, 2 * sizeof<T>()));
    sums3 = addProducts<T>(sums3, samples, v128.load(later, 3 * sizeof<T>()));
    sums4 = addProducts<T>(sums4, samples, v128.load(later, 4 * sizeof<T>()));
    sums5 = addProducts<T>(sums5, samples, v128.load(later, 5 * sizeof<T>()));
    sums6 = addProducts<T>(sums6, samples, v128.load(later, 6 * sizeof<T>()));
    sums7 = addProducts<T>(sums7, samples, v128.load(later, 7 * sizeof<T>()));
    sums8 = addProducts<T>(sums8, samples, v128.load(later, 8 * sizeof<T>()));
    at += 16;
  } while (at < WINDOWED + count * sizeof<T>());
  setCorrelation<T>(firstLag, sums0);
  setCorrelation<T>(firstLag + 1, sums1);
  setCorrelation<T>(firstLag + 2, sums2);
  setCorrelation<T>(firstLag + 3, sums3);
  setCorrelation<T>(firstLag + 4, sums4);
  setCorrelation<T>(firstLag + 5, sums5);
  setCorrelation<T>(firstLag + 6, sums6);
  setCorrelation<T>(firstLag + 7, sums7);
  setCorrelation<T>(firstLag + 8, sums8);
}

/** Correlates windowed samples up to lag `order`, in f32 or f64. */
export function autocorrelate<T>(plane: usize, count: i32, order: i32): void {
  applyWindow<T>(plane, count);
  for (let lag = 0; lag <= order; lag += LAGS_AT_ONCE) correlate<T>(count, lag);
}
