// Each block's prefix, and its integers, in the cases that round nothing: the reversible coder,
// and arrays of integers. Each function returns the most planes that any block keeps.
import { Block, blockAt, INTEGERS, VALUES } from "./batch";
import { checked, Fault, firstSuspectExponent, setFault } from "./checks";
import { flipNegatives, integerBits, nonFiniteExponent, scaleOf, truncate, unitOf } from "./floats";
import { firstNonFinite, sharedExponent } from "./quantize";
import { blockBytes, exponentBits, maxPlanes, planeCountBits, reversible } from "./settings";

const SCALED_PREFIX: u32 = 0b01;
const RAW_PREFIX: u32 = 0b11;

/**
 * Ends a reversible block's prefix with its plane count. `used` is all its integers or-ed together:
 * neither taking differences nor negabinary changes how many low bits are zero in all of them.
 */
function describeReversible<T>(block: Block, prefix: u32, prefixBits: u32, used: v128): u32 {
  const pair = <u64>(i64x2.extract_lane(used, 0) | i64x2.extract_lane(used, 1));
  const needed = sizeof<T>() === 4 ? 32 - ctz(<u32>(pair | (pair >> 32))) : 64 - <u32>ctz(pair);
  const planeCount = max<u32>(min(needed, maxPlanes), 1);
  block.planeCount = planeCount;
  block.prefix = prefix | ((planeCount - 1) << prefixBits);
  block.prefixBits = prefixBits + planeCountBits();
  return planeCount;
}

/** Returns 0 if scaling to integers would change a bit of any value. */
function describeScaled<F>(block: Block, first: usize, stop: usize, exponent: i32): u32 {
  if (exponent < integerBits<F>() || exponent === nonFiniteExponent<F>()) return 0;
  const scale = v128.splat<F>(scaleOf<F>(exponent));
  const unit = v128.splat<F>(unitOf<F>(exponent));
  const zero = i32x4.splat(0);
  let used = zero;
  let changed = zero;
  for (let at = first; at < stop; at += 16) {
    const values = v128.load(at, VALUES);
    const scaled = v128.mul<F>(values, scale);
    const integers = inline.always(truncate<F>(scaled));
    // Adding zero turns -0 into 0, as going through an integer does.
    const whole =
      sizeof<F>() === 4 ? f32x4.convert_i32x4_s(integers) : f64x2.add(f64x2.trunc(scaled), zero);
    changed = v128.or(changed, v128.xor(v128.mul<F>(whole, unit), values));
    used = v128.or(used, integers);
    v128.store(at, integers, INTEGERS);
  }
  if (v128.any_true(changed)) return 0;
  const prefix = SCALED_PREFIX | (exponent << 2);
  return inline.always(describeReversible<F>(block, prefix, 2 + exponentBits, used));
}

function describeRaw<F>(block: Block, first: usize, stop: usize): u32 {
  let used = i32x4.splat(0);
  for (let at = first; at < stop; at += 16) {
    const integers = flipNegatives<F>(v128.load(at, VALUES));
    used = v128.or(used, integers);
    v128.store(at, integers, INTEGERS);
  }
  if (v128.any_true(used)) return inline.always(describeReversible<F>(block, RAW_PREFIX, 2, used));
  block.planeCount = 0;
  block.prefix = 0;
  block.prefixBits = 1;
  return 0;
}

export function describeReversibleFloats<F>(count: u32): u32 {
  const bytes = <usize>blockBytes;
  let most: u32 = 0;
  for (let index: u32 = 0, first: usize = 0; index < count; index++, first += bytes) {
    const block = blockAt(index);
    const stop = first + bytes;
    const exponent = inline.always(sharedExponent<F>(VALUES + first, VALUES + stop));
    // Checks are on only where limits on bits or planes make this coder lossy.
    if (checked && exponent === nonFiniteExponent<F>()) {
      setFault(Fault.NonFinite, firstNonFinite<F>(VALUES + first), 0);
      break;
    }
    let planeCount = inline.always(describeScaled<F>(block, first, stop, exponent));
    if (planeCount === 0) planeCount = inline.always(describeRaw<F>(block, first, stop));
    block.suspect = checked;
    most = max(most, planeCount);
  }
  return most;
}

export function describeIntegers<I>(count: u32): u32 {
  const bytes = <usize>blockBytes;
  for (let index: u32 = 0, first = VALUES; index < count; index++, first += bytes) {
    const block = blockAt(index);
    let used = i32x4.splat(0);
    // The lossy transform needs a spare bit: it can overflow where the top two bits differ.
    let wide = i32x4.splat(0);
    for (let at = first; at < first + bytes; at += 16) {
      const values = v128.load(at);
      used = v128.or(used, values);
      wide = v128.or(wide, v128.xor(values, v128.add<I>(values, values)));
    }
    if (reversible) {
      inline.always(describeReversible<I>(block, 0, 0, used));
    } else {
      block.planeCount = maxPlanes;
      block.prefix = 0;
      block.prefixBits = 0;
    }
    block.suspect = checked && (firstSuspectExponent <= 0 || v128.bitmask<I>(wide) !== 0);
  }
  return maxPlanes;
}
