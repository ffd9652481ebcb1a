// Samples fade in and out before they are correlated, so that a block's ends do not look like steps.
import { LARGEST_BLOCK, MAX_LINEAR_ORDER } from "./levels";

/** Zeros after the windowed samples, for the lags to run into. */
const TAIL_BYTES: i32 = (MAX_LINEAR_ORDER + 16) * 8;
export const WINDOWED = memory.data(LARGEST_BLOCK * 8 + TAIL_BYTES, 64);

/** The mean square of the window. */
export const WINDOW_POWER: f64 = 0.696;

/** As many samples as make a vector of `T`, which is f32 or f64. */
function loadAs<T>(plane: usize, index: i32): v128 {
  if (sizeof<T>() === 4) return f32x4.convert_i32x4_s(v128.load(plane + index * 4));
  return f64x2.convert_low_i32x4_s(v128.load64_zero(plane + index * 4));
}

function storeWeighted<T>(plane: usize, index: i32, weights: v128): void {
  v128.store(WINDOWED + index * sizeof<T>(), v128.mul<T>(loadAs<T>(plane, index), weights));
}

function reversed<T>(lanes: v128): v128 {
  if (sizeof<T>() === 4) return v128.shuffle<i32>(lanes, lanes, 3, 2, 1, 0);
  return v128.shuffle<i64>(lanes, lanes, 1, 0);
}

/** 10t³ - 15t⁴ + 6t⁵, which leaks less between frequencies than a cosine. */
function fade<T>(t: v128): v128 {
  const slope = v128.sub<T>(v128.mul<T>(t, v128.splat<T>(6)), v128.splat<T>(15));
  const rest = v128.add<T>(v128.mul<T>(t, slope), v128.splat<T>(10));
  return v128.mul<T>(v128.mul<T>(t, t), v128.mul<T>(t, rest));
}

/** Takes 16 samples or more. The first and last quarters fade. */
export function applyWindow<T>(plane: usize, count: i32): void {
  const lanes = 16 / <i32>sizeof<T>();
  const fadeLength = (count >> 4) << 2;
  const step = <T>1 / <T>(fadeLength + 1);
  const steps = v128.splat<T>(<T>lanes * step);
  let t = v128.mul<T>(sizeof<T>() === 4 ? f32x4(1, 2, 3, 4) : f64x2(1, 2), v128.splat<T>(step));
  let i = fadeLength;
  do {
    v128.store(WINDOWED + i * sizeof<T>(), loadAs<T>(plane, i));
    i += lanes;
  } while (i < count - fadeLength);
  i = 0;
  do {
    const weights = inline.always(fade<T>(t));
    inline.always(storeWeighted<T>(plane, i, weights));
    i += lanes;
    inline.always(storeWeighted<T>(plane, count - i, reversed<T>(weights)));
    t = v128.add<T>(t, steps);
  } while (i < fadeLength);
  const end = WINDOWED + count * sizeof<T>();
  for (let at = 0; at < TAIL_BYTES; at += 16) v128.store(end + at, i32x4.splat(0));
}
