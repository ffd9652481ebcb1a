// Decodes a batch that has just been written, and holds its suspect blocks to their bound.
import { Block, blockAt, LANES, PLANES, VALUES } from "./batch";
import { Fault, setFault, tolerance } from "./checks";
import { demote, isNarrow, promote } from "./promote";
import { mostPlanesRead, readBlocks } from "./read-blocks";
import { restoreValues } from "./restore";
import { blockSize, rank, Type, type, valueBits } from "./settings";
import { isPadding } from "./slab";

/**
 * The error that a block of integers can have if nothing overflowed: that of the planes it lacks,
 * grown by the inverse transform. An eighth of the range counts as overflow however few it has.
 */
function honestError(block: Block): f64 {
  const missing = min(valueBits - block.planeCount + 2, valueBits - 3);
  const error = (<f64>((<u64>1) << missing) + 16) * <f64>blockSize;
  return min(error, <f64>((<u64>1) << (valueBits - 3)));
}

function errorAt<T>(original: usize, decoded: usize): f64 {
  const a = load<T>(original);
  const b = load<T>(decoded);
  if (isFloat<T>()) return abs(<f64>a - <f64>b);
  else return <f64>(<u64>(<i64>max(a, b) - <i64>min(a, b)));
}

/** A quick test that clears most blocks of floats. Rounding cannot make it pass a bad one. */
function isClearlyWithin<F>(original: usize, decoded: usize, limit: f64): bool {
  const bound = v128.splat<F>(<F>limit);
  let within = i32x4.splat(-1);
  for (let at: usize = 0, bytes = blockSize * sizeof<F>(); at < bytes; at += 16) {
    const error = v128.abs<F>(v128.sub<F>(v128.load(original + at), v128.load(decoded + at)));
    within = v128.and(within, v128.lt<F>(error, bound));
  }
  return i32x4.all_true(within);
}

function compareBlocks<T>(decoded: usize, count: u32): void {
  for (let index: u32 = 0; index < count; index++) {
    const block = blockAt(index);
    if (!block.suspect) continue;
    const limit = tolerance > 0 ? tolerance : isFloat<T>() ? f64.MAX_VALUE : honestError(block);
    const first = index * blockSize;
    if (isFloat<T>()) {
      if (isClearlyWithin<T>(VALUES + first * sizeof<T>(), decoded + first * sizeof<T>(), limit)) {
        continue;
      }
    }
    for (let value = first; value < first + blockSize; value++) {
      const error = errorAt<T>(VALUES + value * sizeof<T>(), decoded + value * sizeof<T>());
      if (error <= limit || isPadding(value, block.edges)) continue;
      const overflowed = isFloat<T>()
        ? !isFinite(error)
        : error > honestError(block) && !isNarrow();
      const overflow = isFloat<T>() ? Fault.FloatOverflow : Fault.IntegerOverflow;
      setFault(overflowed ? overflow : Fault.OverTolerance, value, error);
      return;
    }
  }
}

export function verifyBlocks(at: u32, count: u32, starts: usize): void {
  readBlocks(at, count, starts);
  // The planes are spent by the time that values are written.
  let decoded = PLANES;
  restoreValues(decoded, count, mostPlanesRead);
  if (isNarrow()) {
    // What counts is the value after it has been rounded to the caller's type.
    demote(decoded, count << (2 * rank));
    promote(decoded, LANES, count << (2 * rank));
    decoded = LANES;
  }
  if (type === Type.Int32) compareBlocks<i32>(decoded, count);
  else if (type === Type.Int64) compareBlocks<i64>(decoded, count);
  else if (type === Type.Float32) compareBlocks<f32>(decoded, count);
  else compareBlocks<f64>(decoded, count);
}
