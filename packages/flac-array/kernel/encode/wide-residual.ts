// The residual of samples whose sums outgrow 32 bits, in doubles, which hold every such sum exactly.
import { fold, misfits, storeAsDoubles, toIntegers } from "../common/lanes";
import { Candidate } from "./candidate";
import { MAX_LINEAR_ORDER } from "./levels";
import { OVERRUN, PLANE_BYTES } from "./planes";

const SAMPLES = memory.data(2 * PLANE_BYTES, 64);
/** Each weight in both lanes of a vector. */
const WEIGHTS = memory.data(MAX_LINEAR_ORDER * 16, 16);

function prepare(candidate: Candidate, plane: usize, count: i32): void {
  for (let at = 0; at < (count + OVERRUN / 2) * 4; at += 16) {
    inline.always(storeAsDoubles(SAMPLES + at * 2, v128.load(plane + at)));
  }
  const scale = 1 / <f64>(1 << candidate.shift);
  for (let tap = 0; tap < candidate.order; tap++) {
    const weight = load<i32>(candidate.coefficients + tap * 4) * scale;
    v128.store(WEIGHTS + tap * 16, f64x2.splat(weight));
  }
}

/** Stores four residuals, and marks those that do not fit in 32 bits. */
function storeResiduals(target: usize, first: v128, second: v128): v128 {
  const a = f64x2.ceil(first);
  const b = f64x2.ceil(second);
  v128.store(target, fold(inline.always(toIntegers(a, b))));
  return inline.always(misfits(a, b));
}

/** False if a residual does not fit in 32 bits, which may be one of the plane's padding. */
export function computeWideResidual(candidate: Candidate, plane: usize, count: i32): bool {
  prepare(candidate, plane, count);
  const residual = candidate.residual;
  const weightsEnd = WEIGHTS + candidate.order * 16;
  let faults = i32x4.splat(0);
  let t = candidate.order;
  do {
    let past = SAMPLES + t * 8;
    let a = v128.load(past);
    let b = v128.load(past, 16);
    let c = v128.load(past, 32);
    let d = v128.load(past, 48);
    for (let weights = WEIGHTS; weights < weightsEnd; weights += 16) {
      const weight = v128.load(weights);
      past -= 8;
      a = f64x2.sub(a, f64x2.mul(weight, v128.load(past)));
      b = f64x2.sub(b, f64x2.mul(weight, v128.load(past, 16)));
      c = f64x2.sub(c, f64x2.mul(weight, v128.load(past, 32)));
      d = f64x2.sub(d, f64x2.mul(weight, v128.load(past, 48)));
    }
    faults = v128.or(faults, inline.always(storeResiduals(residual + t * 4, a, b)));
    faults = v128.or(faults, inline.always(storeResiduals(residual + t * 4 + 16, c, d)));
    t += 8;
  } while (t < count);
  return !v128.any_true(faults);
}
