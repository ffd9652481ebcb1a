// From the floats of a batch to its integers, and each block's prefix, for the lossy coder.
import {
  EXPONENTS,
  groupBytes,
  INTEGERS,
  PLANE_COUNTS,
  PREFIX_LENGTHS,
  PREFIXES,
  SUSPECTS,
  TO_MEND,
  VALUES,
} from "./batch";
import { firstSuspectExponent, firstWrapping, wrappingExponent } from "./checks";
import { canScale, exponentsOf, largestOf, scalesOf, truncate } from "./floats";
import { firstOfPair, isZero, secondOfPair } from "./lanes";
import { quantizeOddBlocks } from "./odd-blocks";
import { exponentBits, maxPlanes, planesOverExponent } from "./settings";

function quantized<F>(values: v128, scales: v128): v128 {
  return inline.always(truncate<F>(v128.mul<F>(values, scales)));
}

function scaleGroup<F>(at: usize, stop: usize, exponents: v128): void {
  const first = firstOfPair<F>(scalesOf<F>(exponents));
  const second = secondOfPair<F>(scalesOf<F>(exponents));
  do {
    v128.store(at, inline.always(quantized<F>(v128.load(at, VALUES), first)), INTEGERS);
    v128.store(at, inline.always(quantized<F>(v128.load(at, VALUES + 16), second)), INTEGERS + 16);
    at += 32;
  } while (at < stop);
}

function suspectsOf(largest: v128, exponents: v128): v128 {
  const mayWrap = v128.and(
    i32x4.eq(exponents, i32x4.splat(wrappingExponent)),
    i32x4.ge_s(largest, i32x4.splat(firstWrapping)),
  );
  return v128.or(mayWrap, i32x4.ge_s(exponents, i32x4.splat(firstSuspectExponent)));
}

/** Sets the prefixes and plane counts of a group. The counts are `planesAt` for four blocks. */
function describeGroup(slot: usize): void {
  const exponents = v128.load(slot, EXPONENTS);
  const unlimited = i32x4.add(exponents, i32x4.splat(planesOverExponent));
  const limited = i32x4.min_s(i32x4.max_s(unlimited, i32x4.splat(0)), i32x4.splat(maxPlanes));
  const planeCounts = v128.andnot(limited, isZero(exponents));
  const isEmpty = isZero(planeCounts);
  const one = i32x4.splat(1);
  v128.store(slot, planeCounts, PLANE_COUNTS);
  v128.store(slot, v128.andnot(v128.or(i32x4.shl(exponents, 1), one), isEmpty), PREFIXES);
  v128.store(slot, i32x4.add(v128.andnot(i32x4.splat(exponentBits), isEmpty), one), PREFIX_LENGTHS);
}

/** `isRetry` says that `SUSPECTS` holds the verdicts on an earlier try at the same batch. */
export function quantizeGroups<F, I>(groups: u32, isRetry: bool): void {
  for (let slot: usize = 0, at: usize = 0; slot < 16 * groups; slot += 16) {
    const stop = at + groupBytes<F>();
    const largest = inline.always(largestOf<F>(VALUES + at, VALUES + stop));
    const exponents = exponentsOf<F>(largest);
    v128.store(slot, exponents, EXPONENTS);
    const earlier = isRetry ? v128.load(slot, SUSPECTS) : i32x4.splat(0);
    v128.store(slot, inline.always(suspectsOf(largest, exponents)), SUSPECTS);
    if (v128.any_true(exponents)) inline.always(scaleGroup<F>(at, stop, exponents));
    const odd = ~i32x4.bitmask(v128.or(canScale<F>(exponents), isZero(exponents))) & 15;
    if (odd)
      quantizeOddBlocks<F, I>(slot, odd, i32x4.bitmask(i32x4.eq(earlier, i32x4.splat(TO_MEND))));
    inline.always(describeGroup(slot));
    at = stop;
  }
}
