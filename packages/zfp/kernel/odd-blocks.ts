// Blocks of floats that lossy zfp cannot scale in one step: those with a NaN or an infinity, and
// those so small that their scale overflows. They are taken a value at a time.
import { EXPONENTS, firstValueOf, groupBytes, INTEGERS, ON_TRIAL, SUSPECTS, VALUES } from "./batch";
import { checked, Fault, fault, setFault, tolerance } from "./checks";
import { exponentBias, integerBits, mantissaBits, nonFiniteExponent } from "./floats";
import { blockSize, planesAt } from "./settings";

/** Reports the first value of a block that is not finite. */
export function refuseNonFinite<F>(slot: usize): void {
  const first = VALUES + firstValueOf<F>(slot);
  let index: u32 = 0;
  while (abs(load<F>(first + 4 * index * sizeof<F>())) < <F>Number.POSITIVE_INFINITY) index++;
  setFault(Fault.NonFinite, <u32>(slot >> 2) * blockSize + index, 0);
}

/** libzfp passes over a NaN, and takes an infinity's exponent to be 0. */
function uncheckedExponent<F>(first: usize): i32 {
  let largest: F = 0;
  for (let at = first; at < first + groupBytes<F>(); at += 4 * sizeof<F>()) {
    if (abs(load<F>(at, VALUES)) > largest) largest = abs(load<F>(at, VALUES));
  }
  if (largest === <F>Number.POSITIVE_INFINITY) return exponentBias<F>();
  const bits =
    sizeof<F>() === 4 ? <u64>reinterpret<u32>(<f32>largest) : reinterpret<u64>(<f64>largest);
  return <i32>(bits >> mantissaBits<F>()) + <i32>(largest > 0);
}

/** What the values of a block are multiplied by, for exponents from `integerBits` up. */
function scaleOf<F>(exponent: i32): F {
  const bits = (<u64>(2 * exponentBias<F>() + integerBits<F>() - exponent)) << mantissaBits<F>();
  return sizeof<F>() === 4 ? <F>reinterpret<f32>(<u32>bits) : <F>reinterpret<f64>(bits);
}

/** Scales in two steps, and turns what does not fit into the lowest integer, as x86 does. */
function scaleTwice<F, I>(first: usize, scale: F, rest: F): void {
  const lowest = (<I>1) << (<I>(8 * sizeof<I>() - 1));
  for (let at = first; at < first + groupBytes<F>(); at += 4 * sizeof<F>()) {
    const scaled = load<F>(at, VALUES) * scale * rest;
    store<I>(at, abs(scaled) < -(<F>lowest) ? <I>scaled : lowest, INTEGERS);
  }
}

/** Makes the block's integers, and returns the exponent that it is to be stored with. */
function quantizeOddBlock<F, I>(slot: usize, exponent: i32, mend: bool): i32 {
  const first = firstValueOf<F>(slot);
  if (exponent === nonFiniteExponent<F>()) exponent = uncheckedExponent<F>(first);
  if (exponent >= integerBits<F>()) {
    scaleTwice<F, I>(first, scaleOf<F>(exponent), 1);
  } else if (!mend) {
    // libzfp's scale overflows, and it codes noise of the block's own size.
    scaleTwice<F, I>(first, <F>Number.POSITIVE_INFINITY, 1);
  } else {
    // Below this exponent a decoder's unit underflows to zero. At it, the unit is the least float.
    exponent = max(exponent, integerBits<F>() + 1 - mantissaBits<F>());
    scaleTwice<F, I>(first, scaleOf<F>(exponent + 64), <F>(2.0 ** 64));
  }
  return exponent;
}

/** Redoes the blocks of a group that have their bit set in `lanes`. Those in `failed` had a trial. */
export function quantizeOddBlocks<F, I>(slot: usize, lanes: u32, failed: u32): void {
  for (; lanes > 0 && fault === Fault.None; lanes >>= 1, failed >>= 1, slot += 4) {
    if ((lanes & 1) === 0) continue;
    const exponent = load<i32>(slot, EXPONENTS);
    if (checked && exponent === nonFiniteExponent<F>()) {
      refuseNonFinite<F>(slot);
    } else if (exponent === nonFiniteExponent<F>() || planesAt(exponent) > 0) {
      // Where libzfp's noise is within the tolerance, its bytes are kept.
      const onTrial = tolerance > 0 && (failed & 1) === 0;
      store<i32>(slot, quantizeOddBlock<F, I>(slot, exponent, checked && !onTrial), EXPONENTS);
      store<i32>(slot, onTrial ? ON_TRIAL : <i32>(tolerance > 0), SUSPECTS);
    }
  }
}
