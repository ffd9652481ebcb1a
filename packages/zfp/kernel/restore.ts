// From the exponents and planes of a batch to its values, which take the place of `INTEGERS`.
import {
  EXPONENTS,
  groupAt,
  groupBytes,
  HIGH_HALVES,
  INTEGERS,
  isEmptyGroup,
  mostPlanes,
  RAW_BITS,
} from "./batch";
import { flipNegatives, toFloats, unitsOf } from "./floats";
import { high64 } from "./interleave";
import { firstMask, secondMask } from "./lanes";
import { blockBytes, rank, reversible, Type, type, valueBits } from "./settings";
import { planesToIntegers32, planesToIntegers64 } from "./transform";

function scaled<F>(integers: v128, units: v128): v128 {
  return v128.mul<F>(inline.always(toFloats<F>(integers)), units);
}

function scaledOrRaw<F>(integers: v128, units: v128, isRaw: v128): v128 {
  const raw = inline.always(flipNegatives<F>(integers));
  return v128.bitselect(raw, inline.always(scaled<F>(integers, units)), isRaw);
}

function restoreFloats<F>(slot: usize, stopSlot: usize): void {
  for (let at = INTEGERS + groupAt<F>(slot); slot < stopSlot; slot += 16) {
    const exponents = v128.load(slot, EXPONENTS);
    const first = inline.always(unitsOf<F>(exponents, false));
    const second = inline.always(unitsOf<F>(exponents, true));
    const isRaw = i32x4.eq(exponents, i32x4.splat(RAW_BITS));
    const stop = at + groupBytes<F>();
    if (v128.any_true(isRaw)) {
      do {
        v128.store(at, inline.always(scaledOrRaw<F>(v128.load(at), first, firstMask<F>(isRaw))));
        v128.store(
          at,
          inline.always(scaledOrRaw<F>(v128.load(at, 16), second, secondMask<F>(isRaw))),
          16,
        );
        at += 32;
      } while (at < stop);
      continue;
    }
    do {
      v128.store(at, inline.always(scaled<F>(v128.load(at), first)));
      v128.store(at, inline.always(scaled<F>(v128.load(at, 16), second)), 16);
      v128.store(at, inline.always(scaled<F>(v128.load(at, 32), first)), 32);
      v128.store(at, inline.always(scaled<F>(v128.load(at, 48), second)), 48);
      at += 64;
    } while (at < stop);
  }
}

function widened(halves: v128, units: v128): v128 {
  return f64x2.mul(f64x2.convert_low_i32x4_s(halves), units);
}

/** Makes float64 values from the high halves of their integers. */
function restoreFromHighHalves(slot: usize, stopSlot: usize): void {
  const lowRange = f64x2.splat(4294967296.0);
  for (let from = HIGH_HALVES, to = INTEGERS + groupAt<f64>(slot); slot < stopSlot; slot += 16) {
    const exponents = v128.load(slot, EXPONENTS);
    const first = f64x2.mul(inline.always(unitsOf<f64>(exponents, false)), lowRange);
    const second = f64x2.mul(inline.always(unitsOf<f64>(exponents, true)), lowRange);
    const stop = to + groupBytes<f64>();
    do {
      const halves = v128.load(from);
      v128.store(to, widened(halves, first));
      v128.store(to, widened(high64(halves, halves), second), 16);
      from += 16;
      to += 32;
    } while (to < stop);
  }
}

/** Restores the groups from the slot `first` up to `stop`. */
function restoreGroups(first: usize, stop: usize): void {
  if (valueBits === 32) {
    planesToIntegers32(first, stop, groupAt<i32>(first));
    if (type === Type.Float32) restoreFloats<f32>(first, stop);
    return;
  }
  const planeCount = mostPlanes(first, stop);
  if (type === Type.Float64 && !reversible && planeCount + 2 * rank <= 32) {
    // Each axis shifts bits down by two at most, so the low halves stay zero throughout.
    planesToIntegers32(first, stop, HIGH_HALVES - INTEGERS);
    restoreFromHighHalves(first, stop);
  } else {
    planesToIntegers64(first, stop, planeCount > 32);
    if (type === Type.Float64) restoreFloats<f64>(first, stop);
  }
}

function zeroGroup(slot: usize): void {
  let at = INTEGERS + (slot >> 2) * blockBytes;
  const stop = at + 4 * blockBytes;
  do {
    v128.store(at, i32x4.splat(0));
    v128.store(at, i32x4.splat(0), 16);
    at += 32;
  } while (at < stop);
}

export function restoreValues(groups: u32): void {
  for (let slot: usize = 0; slot < 16 * groups; slot += 16) {
    const first = slot;
    while (slot < 16 * groups && !isEmptyGroup(slot)) slot += 16;
    if (slot > first) restoreGroups(first, slot);
    if (slot < 16 * groups) zeroGroup(slot);
  }
}
