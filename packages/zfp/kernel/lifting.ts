// zfp's two decorrelating transforms. Each works on four vectors that are `step` bytes apart.
import { rank, reversible } from "./settings";

/** An arithmetic shift by one, which x86 lacks for 64-bit lanes. */
function half<I>(value: v128): v128 {
  if (sizeof<I>() === 4) return i32x4.shr_s(value, 1);
  return v128.or(i64x2.shr_u(value, 1), v128.and(value, i64x2.splat(i64.MIN_VALUE)));
}

function mean<I>(a: v128, b: v128): v128 {
  return half<I>(v128.add<I>(a, b));
}

function liftLossy<I>(at: usize, step: usize): void {
  const y = v128.load(at + step);
  const w = v128.load(at + 3 * step);
  const outer = mean<I>(v128.load(at), w);
  const inner = mean<I>(v128.load(at + 2 * step), y);
  const level = mean<I>(outer, inner);
  const innerSlope = v128.sub<I>(y, inner);
  const skew = mean<I>(v128.sub<I>(w, outer), innerSlope);
  const slope = v128.sub<I>(innerSlope, skew);
  const cubic = v128.add<I>(skew, half<I>(slope));
  v128.store(at, level);
  v128.store(at + step, v128.sub<I>(slope, half<I>(cubic)));
  v128.store(at + 2 * step, v128.sub<I>(inner, level));
  v128.store(at + 3 * step, cubic);
}

function unliftLossy<I>(at: usize, step: usize): void {
  const level = v128.load(at);
  const curve = v128.load(at + 2 * step);
  const cubic = v128.load(at + 3 * step);
  const slope = v128.add<I>(v128.load(at + step), half<I>(cubic));
  const skew = v128.sub<I>(cubic, half<I>(slope));
  const inner = v128.add<I>(level, curve);
  const outer = v128.sub<I>(level, curve);
  const innerSlope = v128.add<I>(skew, slope);
  const outerSlope = v128.sub<I>(skew, slope);
  v128.store(at, v128.sub<I>(outer, outerSlope));
  v128.store(at + step, v128.add<I>(inner, innerSlope));
  v128.store(at + 2 * step, v128.sub<I>(inner, innerSlope));
  v128.store(at + 3 * step, v128.add<I>(outer, outerSlope));
}

/** Keeps the first value, and replaces the others by its first, second and third differences. */
function liftReversible<I>(at: usize, step: usize): void {
  const y = v128.load(at + step);
  const z = v128.load(at + 2 * step);
  const first = v128.sub<I>(y, v128.load(at));
  const middle = v128.sub<I>(z, y);
  const last = v128.sub<I>(v128.load(at + 3 * step), z);
  const second = v128.sub<I>(middle, first);
  v128.store(at + step, first);
  v128.store(at + 2 * step, second);
  v128.store(at + 3 * step, v128.sub<I>(v128.sub<I>(last, middle), second));
}

function unliftReversible<I>(at: usize, step: usize): void {
  const first = v128.load(at + step);
  const second = v128.load(at + 2 * step);
  const middle = v128.add<I>(first, second);
  const last = v128.add<I>(middle, v128.add<I>(second, v128.load(at + 3 * step)));
  const y = v128.add<I>(v128.load(at), first);
  const z = v128.add<I>(y, middle);
  v128.store(at + step, y);
  v128.store(at + 2 * step, z);
  v128.store(at + 3 * step, v128.add<I>(z, last));
}

/** The offset of the next vector whose index along the axis of this step is 0. */
function nextLine(offset: usize, step: usize): usize {
  return ((offset | (3 * step)) + 16) & ~(3 * step);
}

export function lift<I>(lanes: usize, bytes: usize): void {
  for (let step: usize = 16; step < (<usize>16) << (2 * rank); step <<= 2) {
    if (reversible) {
      for (let at: usize = 0; at < bytes; at = nextLine(at, step)) {
        inline.always(liftReversible<I>(lanes + at, step));
      }
    } else {
      for (let at: usize = 0; at < bytes; at = nextLine(at, step)) {
        inline.always(liftLossy<I>(lanes + at, step));
      }
    }
  }
}

export function unlift<I>(lanes: usize, bytes: usize): void {
  for (let step = (<usize>4) << (2 * rank); step >= 16; step >>= 2) {
    if (reversible) {
      for (let at: usize = 0; at < bytes; at = nextLine(at, step)) {
        inline.always(unliftReversible<I>(lanes + at, step));
      }
    } else {
      for (let at: usize = 0; at < bytes; at = nextLine(at, step)) {
        inline.always(unliftLossy<I>(lanes + at, step));
      }
    }
  }
}
