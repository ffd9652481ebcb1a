import { LEFT_SIDE, MID_SIDE, SIDE_RIGHT } from "../common/format";

/** Turns two planes of doubles into the left and right channels, where side = left - right. */
export function restoreStereo(assignment: i32, first: usize, second: usize, count: i32): void {
  const length = count * 8;
  if (assignment === LEFT_SIDE) {
    for (let at = 0; at < length; at += 16) {
      v128.store(second + at, f64x2.sub(v128.load(first + at), v128.load(second + at)));
    }
  } else if (assignment === SIDE_RIGHT) {
    for (let at = 0; at < length; at += 16) {
      v128.store(first + at, f64x2.add(v128.load(first + at), v128.load(second + at)));
    }
  } else if (assignment === MID_SIDE) {
    const half = f64x2.splat(0.5);
    for (let at = 0; at < length; at += 16) {
      // mid = floor((left + right) / 2) = right + floor(side / 2)
      const side = v128.load(second + at);
      const right = f64x2.sub(v128.load(first + at), f64x2.floor(f64x2.mul(side, half)));
      v128.store(first + at, f64x2.add(right, side));
      v128.store(second + at, right);
    }
  }
}
