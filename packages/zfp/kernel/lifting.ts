// zfp's two decorrelating transforms. They work in `INTEGERS`, on four vectors at a time along
// the last axis that rank D has.
import { INTEGERS } from "./batch";
import { Rank1, Rank2, Rank3, Rank4, rank, reversible } from "./settings";

// x86 has no arithmetic shift of 64-bit lanes. But a value plus 2^63, shifted as unsigned, is its
// half plus 2^62. Comments give each value's bias in units of 2^62, modulo 4. Many of them cancel.

/** Takes a bias of 2, and leaves one of 1. */
function half<I>(value: v128): v128 {
  return sizeof<I>() === 4 ? i32x4.shr_s(value, 1) : i64x2.shr_u(value, 1);
}

function addBias<I>(value: v128, bias: i64): v128 {
  return sizeof<I>() === 4 ? value : i64x2.add(value, i64x2.splat(bias << 62));
}

function liftLossy<I, D>(at: usize): void {
  const step = (4 * sizeof<I>()) << (2 * alignof<D>());
  const y = v128.load(at, INTEGERS + step);
  const w = v128.load(at, INTEGERS + 3 * step);
  const outer = half<I>(addBias<I>(v128.add<I>(v128.load(at, INTEGERS), w), 2)); // 1
  const inner = half<I>(addBias<I>(v128.add<I>(v128.load(at, INTEGERS + 2 * step), y), 2)); // 1
  const level = half<I>(v128.add<I>(outer, inner)); // 1
  const innerSlope = v128.sub<I>(y, inner); // 3
  const skew = half<I>(v128.add<I>(v128.sub<I>(w, outer), innerSlope)); // 1
  const slope = v128.sub<I>(innerSlope, skew); // 2
  const cubic = v128.add<I>(skew, half<I>(slope)); // 2
  v128.store(at, addBias<I>(level, 3), INTEGERS);
  v128.store(at, addBias<I>(v128.sub<I>(slope, half<I>(cubic)), 3), INTEGERS + step);
  v128.store(at, v128.sub<I>(inner, level), INTEGERS + 2 * step);
  v128.store(at, addBias<I>(cubic, 2), INTEGERS + 3 * step);
}

function unliftLossy<I, D>(at: usize): void {
  const step = (4 * sizeof<I>()) << (2 * alignof<D>());
  const level = v128.load(at, INTEGERS);
  const curve = v128.load(at, INTEGERS + 2 * step);
  const cubic = addBias<I>(v128.load(at, INTEGERS + 3 * step), 2); // 2
  const slope = addBias<I>(v128.add<I>(v128.load(at, INTEGERS + step), half<I>(cubic)), 1); // 2
  const skew = addBias<I>(v128.sub<I>(cubic, half<I>(slope)), 1); // 2
  const inner = v128.add<I>(level, curve);
  const outer = v128.sub<I>(level, curve);
  const innerSlope = v128.add<I>(skew, slope);
  const outerSlope = v128.sub<I>(skew, slope);
  v128.store(at, v128.sub<I>(outer, outerSlope), INTEGERS);
  v128.store(at, v128.add<I>(inner, innerSlope), INTEGERS + step);
  v128.store(at, v128.sub<I>(inner, innerSlope), INTEGERS + 2 * step);
  v128.store(at, v128.add<I>(outer, outerSlope), INTEGERS + 3 * step);
}

/** Keeps the first value, and replaces the others by its first, second and third differences. */
function liftReversible<I, D>(at: usize): void {
  const step = (4 * sizeof<I>()) << (2 * alignof<D>());
  const y = v128.load(at, INTEGERS + step);
  const z = v128.load(at, INTEGERS + 2 * step);
  const first = v128.sub<I>(y, v128.load(at, INTEGERS));
  const middle = v128.sub<I>(z, y);
  const last = v128.sub<I>(v128.load(at, INTEGERS + 3 * step), z);
  const second = v128.sub<I>(middle, first);
  v128.store(at, first, INTEGERS + step);
  v128.store(at, second, INTEGERS + 2 * step);
  v128.store(at, v128.sub<I>(v128.sub<I>(last, middle), second), INTEGERS + 3 * step);
}

function unliftReversible<I, D>(at: usize): void {
  const step = (4 * sizeof<I>()) << (2 * alignof<D>());
  const first = v128.load(at, INTEGERS + step);
  const second = v128.load(at, INTEGERS + 2 * step);
  const middle = v128.add<I>(first, second);
  const last = v128.add<I>(middle, v128.add<I>(second, v128.load(at, INTEGERS + 3 * step)));
  const y = v128.add<I>(v128.load(at, INTEGERS), first);
  const z = v128.add<I>(y, middle);
  v128.store(at, y, INTEGERS + step);
  v128.store(at, z, INTEGERS + 2 * step);
  v128.store(at, v128.add<I>(z, last), INTEGERS + 3 * step);
}

/** The next vector whose index along the axis is 0. */
function nextLine<I, D>(at: usize): usize {
  const indexBits = (12 * sizeof<I>()) << (2 * alignof<D>());
  return ((at | indexBits) + 16) & ~indexBits;
}

function liftAxis<I, D>(at: usize, stop: usize): void {
  if (reversible) {
    do {
      inline.always(liftReversible<I, D>(at));
      at = nextLine<I, D>(at);
    } while (at < stop);
  } else {
    do {
      inline.always(liftLossy<I, D>(at));
      at = nextLine<I, D>(at);
    } while (at < stop);
  }
}

function unliftAxis<I, D>(at: usize, stop: usize): void {
  if (reversible) {
    do {
      inline.always(unliftReversible<I, D>(at));
      at = nextLine<I, D>(at);
    } while (at < stop);
  } else {
    do {
      inline.always(unliftLossy<I, D>(at));
      at = nextLine<I, D>(at);
    } while (at < stop);
  }
}

export function lift<I>(start: usize, stop: usize): void {
  liftAxis<I, Rank1>(start, stop);
  if (rank >= 2) liftAxis<I, Rank2>(start, stop);
  if (rank >= 3) liftAxis<I, Rank3>(start, stop);
  if (rank === 4) liftAxis<I, Rank4>(start, stop);
}

export function unlift<I>(start: usize, stop: usize): void {
  if (rank === 4) unliftAxis<I, Rank4>(start, stop);
  if (rank >= 3) unliftAxis<I, Rank3>(start, stop);
  if (rank >= 2) unliftAxis<I, Rank2>(start, stop);
  unliftAxis<I, Rank1>(start, stop);
}
