// Splits a residual into the partitions, each with its own Rice parameter, that code it smallest.
import { firstLanes, largestOfLanes, sumOfIntegers } from "../common/lanes";
import { Candidate, ESCAPED, parametersOf, UNUSABLE } from "./candidate";
import { MAX_PARTITIONS, partitionOrderLimit } from "./levels";
import { exponentOf } from "./logarithm";

const SMALLEST_PARTITION: i32 = 16;
const MAX_PARAMETER: i32 = 30;
/** The largest Rice parameter that fits the 4-bit field. */
const MAX_SHORT_PARAMETER: i32 = 14;
const ESCAPE_WIDTH_BITS: i32 = 5;

// For each partition at the order being tried.
const SUMS = memory.data(MAX_PARTITIONS * 8, 16);
const PEAKS = memory.data(MAX_PARTITIONS * 4, 16);

function measurePartition(index: i32, start: usize, size: i32): void {
  const end = start + (size & ~3) * 4;
  // The sum wraps, and that of the high halves tells how often.
  let wrapped = v128.and(v128.load(end), firstLanes(size & 3));
  let highs = i32x4.shr_u(wrapped, 16);
  let peaks = wrapped;
  for (let at = start; at < end; at += 16) {
    const folded = v128.load(at);
    wrapped = i32x4.add(wrapped, folded);
    highs = i32x4.add(highs, i32x4.shr_u(folded, 16));
    peaks = i32x4.max_u(peaks, folded);
  }
  const high = (<u64>sumOfIntegers(highs)) << 16;
  store<u64>(SUMS + index * 8, high + <u64>(sumOfIntegers(wrapped) - <u32>high));
  store<u32>(PEAKS + index * 4, largestOfLanes(peaks));
}

function mergePairs(pairs: i32): void {
  for (let i = 0; i < pairs; i++) {
    store<u64>(SUMS + i * 8, load<u64>(SUMS + i * 16) + load<u64>(SUMS + i * 16, 8));
    store<u32>(PEAKS + i * 4, max(load<u32>(PEAKS + i * 8), load<u32>(PEAKS + i * 8, 4)));
  }
}

/**
 * Stores a partition's parameter at `slot` and returns its bits. With parameter k, a value u takes
 * k + 1 + floor(u / 2^k) bits, which on average is k + 1/2 + (u + 1/2) / 2^k.
 */
function chooseParameter(slot: usize, index: i32, size: i32, perSample: f64): i32 {
  const doubledSum = 2 * load<i64>(SUMS + index * 8) + size;
  const parameter = max(0, min(exponentOf(<f64>doubledSum * perSample) - 1, MAX_PARAMETER));
  const riceBits = parameter * size + <i32>((size + (doubledSum >> parameter)) >> 1);
  const width = 32 - <i32>clz(load<u32>(PEAKS + index * 4));
  const plainBits = ESCAPE_WIDTH_BITS + width * size;
  const isEscaped = plainBits < riceBits && width < 32;
  store<u8>(slot, isEscaped ? ESCAPED | width : parameter);
  return isEscaped ? plainBits : riceBits;
}

/** The bits of the partitions' parameters and codes. They become the candidate's if below `least`. */
function tryOrder(candidate: Candidate, count: i32, order: i32, least: i32): i32 {
  const size = count >> order;
  const perSample = 1 / <f64>size;
  const slots = parametersOf(candidate, order);
  const firstSize = size - candidate.order;
  let bits = inline.always(chooseParameter(slots, 0, firstSize, 1 / <f64>firstSize));
  // An escaped partition's byte is negative.
  let largest = <i32>load<i8>(slots);
  for (let index = 1; index < 1 << order; index++) {
    bits += inline.always(chooseParameter(slots + index, index, size, perSample));
    largest = max(largest, <i32>load<i8>(slots + index));
  }
  const parameterBits = largest > MAX_SHORT_PARAMETER ? 5 : 4;
  bits += parameterBits << order;
  if (bits > least) return least;
  candidate.partitionOrder = order;
  candidate.parameterBits = parameterBits;
  return bits;
}

/** Returns the estimated bits of the coded residual, or `UNUSABLE`. */
export function choosePartitions(candidate: Candidate, count: i32): i32 {
  const smallest = max(SMALLEST_PARTITION, candidate.order + 1);
  let order = min(partitionOrderLimit, ctz(count));
  while (order > 0 && count >> order < smallest) order--;
  const size = count >> order;
  for (let index = 0; index < 1 << order; index++) {
    measurePartition(index, candidate.residual + index * size * 4, size);
  }
  let bits = tryOrder(candidate, count, order, UNUSABLE);
  while (order-- > 0) {
    mergePairs(1 << order);
    bits = tryOrder(candidate, count, order, bits);
  }
  // The format forbids a residual of -2^31.
  return load<u32>(PEAKS) === u32.MAX_VALUE ? UNUSABLE : bits + 6;
}
