// Decodes the suspect groups of a batch that has just been written, and holds them to their bound.
import {
  EDGES,
  firstValueOf,
  groupBytes,
  groupsOf,
  INTEGERS,
  ON_TRIAL,
  PLANE_COUNTS,
  PLANES,
  SUSPECTS,
  TO_MEND,
  VALUES,
} from "./batch";
import { Fault, fault, setFault, tolerance } from "./checks";
import { demote, isNarrow, promote } from "./promote";
import { readBlocks } from "./read-blocks";
import { restoreValues } from "./restore";
import { blockSize, Type, type, valueBits } from "./settings";
import { isPadding } from "./slab";

let needsMending = false;

/**
 * The error that a block of integers can have if nothing overflowed: that of the planes it lacks,
 * grown by the inverse transform. An eighth of the range counts as overflow however few it has.
 */
function honestError(planeCount: u32): f64 {
  const missing = min(valueBits - planeCount + 2, valueBits - 3);
  const error = (<f64>((<u64>1) << missing) + 16) * <f64>blockSize;
  return min(error, <f64>((<u64>1) << (valueBits - 3)));
}

function errorAt<T>(original: usize, decoded: usize): f64 {
  const a = load<T>(original);
  const b = load<T>(decoded);
  if (isFloat<T>()) return abs(<f64>a - <f64>b);
  else return <f64>(<u64>(<i64>max(a, b) - <i64>min(a, b)));
}

/** A quick test that clears most groups of floats. Rounding cannot make it pass a bad one. */
function isClearlyWithin<F>(original: usize, decoded: usize): bool {
  const bound = v128.splat<F>(<F>(tolerance > 0 ? tolerance : Number.POSITIVE_INFINITY));
  let within = i32x4.splat(-1);
  for (let at: usize = 0, bytes = groupBytes<F>(); at < bytes; at += 16) {
    const error = v128.abs<F>(v128.sub<F>(v128.load(original + at), v128.load(decoded + at)));
    within = v128.and(within, v128.lt<F>(error, bound));
  }
  return i32x4.all_true(within);
}

/** Compares the block that was written from `slot` with the one that was read into `readSlot`. */
function compareBlock<T>(slot: usize, readSlot: usize, cells: usize): void {
  const honest = isFloat<T>() ? f64.MAX_VALUE : honestError(load<u32>(readSlot, PLANE_COUNTS));
  const limit = tolerance > 0 ? tolerance : honest;
  const original = VALUES + firstValueOf<T>(slot);
  const decoded = cells + firstValueOf<T>(readSlot);
  for (let index: u32 = 0; index < blockSize; index++) {
    const offset = 4 * index * sizeof<T>();
    const error = errorAt<T>(original + offset, decoded + offset);
    if (error <= limit || isPadding(index, load<u32>(slot, EDGES))) continue;
    if (load<i32>(slot, SUSPECTS) === ON_TRIAL) {
      store<i32>(slot, TO_MEND, SUSPECTS);
      needsMending = true;
      return;
    }
    const overflow = isFloat<T>() ? Fault.FloatOverflow : Fault.IntegerOverflow;
    const overflowed = !(error <= honest) && (isFloat<T>() || !isNarrow());
    setFault(
      overflowed ? overflow : Fault.OverTolerance,
      <u32>(slot >> 2) * blockSize + index,
      error,
    );
    return;
  }
}

function compareBlocks<T>(first: usize, count: u32, cells: usize): void {
  for (let slot: usize = 0; slot < 4 * count && fault === Fault.None; slot += 4) {
    if (isFloat<T>()) {
      const original = VALUES + firstValueOf<T>(first + slot);
      if (slot % 16 === 0 && isClearlyWithin<T>(original, cells + firstValueOf<T>(slot))) {
        slot += 12;
        continue;
      }
    }
    if (load<u32>(first + slot, SUSPECTS)) compareBlock<T>(first + slot, slot, cells);
  }
}

/** Verifies `count` blocks from the slot `first`, which starts a group. */
function verifyRun(first: usize, count: u32, starts: usize): void {
  readBlocks(load<u32>(starts + first), count, starts + first);
  restoreValues(groupsOf(count));
  let cells = INTEGERS;
  if (isNarrow()) {
    // What counts is the value after it has been rounded to the caller's type.
    demote(INTEGERS, 4 * groupsOf(count) * blockSize);
    promote(INTEGERS, PLANES, 4 * groupsOf(count) * blockSize);
    cells = PLANES;
  }
  if (type === Type.Int32) compareBlocks<i32>(first, count, cells);
  else if (type === Type.Int64) compareBlocks<i64>(first, count, cells);
  else if (type === Type.Float32) compareBlocks<f32>(first, count, cells);
  else compareBlocks<f64>(first, count, cells);
}

/** `starts` has each block's position. Returns whether the batch must be coded again. */
export function verifySuspects(count: u32, starts: usize): bool {
  needsMending = false;
  const stop = <usize>(4 * count);
  for (let slot: usize = 0; slot < stop && fault === Fault.None; slot += 16) {
    const first = slot;
    while (slot < stop && v128.any_true(v128.load(slot, SUSPECTS))) slot += 16;
    if (slot > first) verifyRun(first, <u32>(min(slot, stop) - first) >> 2, starts);
  }
  return needsMending && fault === Fault.None;
}
