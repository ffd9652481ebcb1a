// Each block's prefix in an array of integers, which need no scaling.
import {
  groupBytes,
  INTEGERS,
  PLANE_COUNTS,
  PREFIX_LENGTHS,
  PREFIXES,
  SUSPECTS,
  VALUES,
} from "./batch";
import { checked, firstSuspectExponent } from "./checks";
import { topWords } from "./lanes";
import { describeReversible, planesNeeded } from "./reversible-prefix";
import { maxPlanes, reversible } from "./settings";

/** Copies one vector to `INTEGERS`. In the result, a value's top bit is whether its top two differ. */
function takeIntegers<I>(at: usize): v128 {
  const values = v128.load(at, VALUES);
  v128.store(at, values, INTEGERS);
  return v128.xor(values, v128.add<I>(values, values));
}

export function describeIntegers<I>(groups: u32): void {
  const zero = i32x4.splat(0);
  for (let slot: usize = 0, start: usize = 0; slot < 16 * groups; slot += 16) {
    const stop = start + groupBytes<I>();
    // The lossy transform needs a spare bit: it can overflow where the top two bits differ.
    let wide = i32x4.splat(firstSuspectExponent <= 0 ? -1 : 0);
    for (let at = start; at < stop; at += 32) {
      wide = v128.or(wide, topWords<I>(takeIntegers<I>(at), takeIntegers<I>(at + 16)));
    }
    v128.store(slot, checked ? i32x4.shr_s(wide, 31) : zero, SUSPECTS);
    if (reversible) {
      inline.always(
        describeReversible(slot, inline.always(planesNeeded<I>(start, stop)), zero, zero, zero),
      );
    } else {
      v128.store(slot, i32x4.splat(maxPlanes), PLANE_COUNTS);
      v128.store(slot, zero, PREFIXES);
      v128.store(slot, zero, PREFIX_LENGTHS);
    }
    start = stop;
  }
}
