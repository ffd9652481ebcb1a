// The fixed predictor of order n leaves the nth difference, which n running sums undo. Those need
// no rounding, so for the low orders they beat a filter.
import { highHalves, lowHalves } from "../common/lanes";

export const MAX_SUMMED_ORDER: i32 = 2;

/** [x, y] becomes [x, x + y]. */
function sumPair(pair: v128): v128 {
  return f64x2.add(pair, lowHalves(f64x2.splat(0), pair));
}

function accumulate(start: usize, end: usize): void {
  let total = f64x2.splat(0);
  let at = start;
  do {
    const first = sumPair(v128.load(at));
    const second = f64x2.add(sumPair(v128.load(at, 16)), highHalves(first, first));
    v128.store(at, f64x2.add(total, first));
    v128.store(at, f64x2.add(total, second), 16);
    total = f64x2.add(total, highHalves(second, second));
    at += 32;
  } while (at < end);
}

export function undoDifferences(plane: usize, count: i32, order: i32): void {
  const end = plane + count * 8;
  if (order === 2) {
    store<f64>(plane, load<f64>(plane, 8) - load<f64>(plane), 8);
    accumulate(plane + 8, end);
  }
  accumulate(plane, end);
}
