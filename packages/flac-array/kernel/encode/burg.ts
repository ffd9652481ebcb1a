// Burg's method fits predictors to the samples themselves. It is slow, but has no window to blur
// the narrow lines of a spectrum.
import { storeAsDoubles, sumOfLanes } from "../common/lanes";
import { addOrder, startFit } from "./levinson";
import { PLANE_BYTES } from "./planes";

// The errors of predicting the last and the first sample of each run from the others in it.
const FORWARD = memory.data(2 * PLANE_BYTES, 64);
const BACKWARD = memory.data(2 * PLANE_BYTES, 64);

/** The sum of `count` products. Needs a zero after each of the two runs. */
function dot(a: usize, b: usize, count: i32): f64 {
  let sums = f64x2.splat(0);
  for (let at = 0; at < count * 8; at += 16) {
    sums = f64x2.add(sums, f64x2.mul(v128.load(a + at), v128.load(b + at)));
  }
  return sumOfLanes<f64>(sums);
}

function reflect(forward: usize, count: i32, reflection: f64): void {
  const factor = f64x2.splat(reflection);
  for (let at = 0; at < count * 8; at += 16) {
    const ahead = v128.load(forward + at);
    const behind = v128.load(BACKWARD + at);
    v128.store(forward + at, f64x2.sub(ahead, f64x2.mul(factor, behind)));
    v128.store(BACKWARD + at, f64x2.sub(behind, f64x2.mul(factor, ahead)));
  }
}

export function fitWithoutWindow(plane: usize, count: i32, limit: i32): void {
  for (let at = 0; at < count * 4; at += 16)
    storeAsDoubles(FORWARD + at * 2, v128.load(plane + at));
  store<f64>(FORWARD + count * 8, 0);
  memory.copy(BACKWARD, FORWARD, count * 8);
  startFit(dot(FORWARD, FORWARD, count));
  for (let order = 1; order <= limit; order++) {
    const forward = FORWARD + order * 8;
    const length = count - order;
    store<f64>(BACKWARD + length * 8, 0);
    const energy = (dot(forward, forward, length) + dot(BACKWARD, BACKWARD, length)) / 2;
    const reflection = dot(forward, BACKWARD, length) / energy;
    if (!addOrder(reflection)) return;
    reflect(forward, length, reflection);
  }
}
