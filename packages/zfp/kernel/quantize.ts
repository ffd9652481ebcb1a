// From the floats of a batch to its integers, and each block's prefix, for the lossy coder.
import { Block, blockAt, INTEGERS, VALUES } from "./batch";
import {
  checked,
  Fault,
  firstSuspectExponent,
  lastHarmlessExponent,
  setFault,
  tolerance,
} from "./checks";
import {
  exponentBias,
  integerBits,
  mantissaBits,
  nonFiniteExponent,
  scaleOf,
  truncate,
} from "./floats";
import { blockBytes, exponentBits, planesAt } from "./settings";

/** The biased exponent that the values from `from` to `stop` share, or 0 if they are all zero. */
export function sharedExponent<F>(from: usize, stop: usize): i32 {
  // Magnitudes sort as their bits do. Of a float64, the low word only tells zero from subnormal.
  const magnitude = sizeof<F>() === 4 ? i32x4.splat(i32.MAX_VALUE) : i64x2.splat(i64.MAX_VALUE);
  let most = i32x4.splat(0);
  for (; from < stop; from += 4 * sizeof<F>()) {
    most = i32x4.max_u(most, v128.and(v128.load(from), magnitude));
    if (sizeof<F>() === 8) most = i32x4.max_u(most, v128.and(v128.load(from, 16), magnitude));
  }
  most = i32x4.max_u(most, v128.shuffle<u32>(most, most, 2, 3, 0, 1));
  const pair = <u64>i64x2.extract_lane(most, 0);
  const largest = sizeof<F>() === 4 ? <u64>max(<u32>pair, <u32>(pair >> 32)) : pair;
  return <i32>(largest >> mantissaBits<F>()) + <i32>(largest !== 0);
}

export function firstNonFinite<F>(from: usize): u32 {
  while (isFinite(load<F>(from))) from += sizeof<F>();
  return <u32>((from - VALUES) / sizeof<F>());
}

/** libzfp passes over a NaN, and takes an infinity's exponent to be 0. */
function uncheckedExponent<F>(from: usize, stop: usize): i32 {
  let largest: F = 0;
  for (; from < stop; from += sizeof<F>()) {
    if (abs(load<F>(from)) > largest) largest = abs(load<F>(from));
  }
  if (!isFinite(largest)) return exponentBias<F>();
  const field =
    sizeof<F>() === 4
      ? reinterpret<u32>(<f32>largest) >> 23
      : <u32>(reinterpret<u64>(<f64>largest) >> 52);
  return <i32>field + <i32>(largest > 0);
}

/** Scales in two steps, and turns what does not fit into the lowest integer, as x86 does. */
function quantizeSlowly<F, I>(from: usize, stop: usize, to: usize, first: F, second: F): void {
  const lowest = (<I>1) << (<I>(8 * sizeof<I>() - 1));
  for (; from < stop; from += sizeof<F>(), to += sizeof<F>()) {
    const scaled = load<F>(from) * first * second;
    store<I>(to, abs(scaled) < -(<F>lowest) ? <I>scaled : lowest);
  }
}

/** For a block with a value that is not finite, or whose scale is not. Returns its exponent. */
function quantizeOddBlock<F, I>(from: usize, stop: usize, to: usize, exponent: i32): i32 {
  if (exponent === nonFiniteExponent<F>()) exponent = uncheckedExponent<F>(from, stop);
  if (exponent >= integerBits<F>()) {
    quantizeSlowly<F, I>(from, stop, to, scaleOf<F>(exponent), 1);
  } else if (!checked || exponent <= lastHarmlessExponent) {
    // libzfp's scale overflows, and it codes noise of the block's own size.
    quantizeSlowly<F, I>(from, stop, to, <F>Number.POSITIVE_INFINITY, 1);
  } else {
    // Below this exponent a decoder's unit underflows to zero. At it, the unit is the least float.
    exponent = max(exponent, integerBits<F>() + 1 - mantissaBits<F>());
    quantizeSlowly<F, I>(from, stop, to, scaleOf<F>(exponent + 64), <F>(2.0 ** 64));
  }
  return exponent;
}

function describe(block: Block, exponent: i32): u32 {
  const planeCount = exponent > 0 ? planesAt(exponent) : 0;
  block.exponent = exponent;
  block.planeCount = planeCount;
  block.prefix = planeCount > 0 ? 2 * exponent + 1 : 0;
  block.prefixBits = planeCount > 0 ? 1 + exponentBits : 1;
  return planeCount;
}

/** Returns the most planes that any block keeps. */
export function quantizeBlocks<F, I>(count: u32): u32 {
  const bytes = <usize>blockBytes;
  let most: u32 = 0;
  for (let index: u32 = 0, from = VALUES; index < count; index++, from += bytes) {
    const block = blockAt(index);
    const stop = from + bytes;
    let exponent = inline.always(sharedExponent<F>(from, stop));
    block.suspect = exponent >= firstSuspectExponent || exponent === lastHarmlessExponent + 1;
    if (exponent >= integerBits<F>() && exponent < nonFiniteExponent<F>()) {
      const scale = v128.splat<F>(scaleOf<F>(exponent));
      for (let at = from - VALUES; at < stop - VALUES; at += 16) {
        const scaled = v128.mul<F>(v128.load(at, VALUES), scale);
        v128.store(at, inline.always(truncate<F>(scaled)), INTEGERS);
      }
    } else if (checked && exponent === nonFiniteExponent<F>()) {
      setFault(Fault.NonFinite, firstNonFinite<F>(from), 0);
      break;
    } else if (exponent > 0 && planesAt(exponent) + <u32>(exponent > integerBits<F>()) > 0) {
      exponent = quantizeOddBlock<F, I>(from, stop, from - VALUES + INTEGERS, exponent);
      block.suspect = checked && tolerance > 0;
    }
    most = max(most, inline.always(describe(block, exponent)));
  }
  return most;
}
