// residual[t] = ceil(sample[t] - sum of coefficient[j] / 2^shift × sample[t - 1 - j])
//
// In doubles, which hold every such sum exactly.
import { firstLanes, misfits, storeAsDoubles, toIntegers } from "../common/lanes";
import { Candidate } from "./candidate";
import { MAX_LINEAR_ORDER } from "./levels";
import { PLANE_BYTES } from "./planes";

/** The subframe's samples as doubles. */
export const SAMPLES = memory.data(2 * PLANE_BYTES, 64);
/** Each weight in both lanes of a vector. */
const WEIGHTS = memory.data(MAX_LINEAR_ORDER * 16, 16);

export function setSamples(plane: usize, count: i32): void {
  for (let at = 0; at < count * 4; at += 16) {
    inline.always(storeAsDoubles(SAMPLES + at * 2, v128.load(plane + at)));
  }
}

function fold(integers: v128): v128 {
  return v128.xor(i32x4.shl(integers, 1), i32x4.shr_s(integers, 31));
}

/** Stores four residuals, and marks those of the first `count` that do not fit in 32 bits. */
function storeResiduals(target: usize, first: v128, second: v128, count: i32): v128 {
  const a = f64x2.ceil(first);
  const b = f64x2.ceil(second);
  v128.store(target, fold(inline.always(toIntegers(a, b))));
  const faults = inline.always(misfits(a, b));
  return count >= 4 ? faults : v128.and(faults, firstLanes(count));
}

/** False if a residual does not fit in 32 bits. Those of the warm-up samples are set to zero. */
export function computeResidual(candidate: Candidate, count: i32): bool {
  const order = candidate.order;
  const residual = candidate.residual;
  const scale = 1 / <f64>(1 << candidate.shift);
  for (let tap = 0; tap < order; tap++) {
    v128.store(
      WEIGHTS + tap * 16,
      f64x2.splat(load<i32>(candidate.coefficients + tap * 4) * scale),
    );
    store<u32>(residual + tap * 4, 0);
  }
  let faults = i32x4.splat(0);
  for (let t = order; t < count; t += 8) {
    let past = SAMPLES + t * 8;
    let a = v128.load(past);
    let b = v128.load(past, 16);
    let c = v128.load(past, 32);
    let d = v128.load(past, 48);
    for (let weights = WEIGHTS; weights < WEIGHTS + order * 16; weights += 16) {
      const weight = v128.load(weights);
      past -= 8;
      a = f64x2.sub(a, f64x2.mul(weight, v128.load(past)));
      b = f64x2.sub(b, f64x2.mul(weight, v128.load(past, 16)));
      c = f64x2.sub(c, f64x2.mul(weight, v128.load(past, 32)));
      d = f64x2.sub(d, f64x2.mul(weight, v128.load(past, 48)));
    }
    const target = residual + t * 4;
    faults = v128.or(faults, inline.always(storeResiduals(target, a, b, count - t)));
    faults = v128.or(faults, inline.always(storeResiduals(target + 16, c, d, count - t - 4)));
  }
  return !v128.any_true(faults);
}
