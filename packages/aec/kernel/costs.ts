// The bits that each option would take for the words from `at` to `end`.
import { optionBits, sampleBits } from "./settings";

/** Beyond this, a pair never wins, and other decoders' tables end. */
const LARGEST_PAIR_SUM: u64 = 12;
export const NEVER: u64 = u64.MAX_VALUE;

/** What the last `bestSplit` would take. */
export let splitCost: u64 = 0;

export function shiftedSum(at: usize, end: usize, shift: u32): u64 {
  let sum: u64 = 0;
  for (; at < end; at += 4) sum += load<u32>(at) >> shift;
  return sum;
}

/** The number of low bits to split off. The cost is convex in it, so a walk finds the least. */
export function bestSplit(at: usize, end: usize, sum: u64): u32 {
  const most = min((1 << optionBits) - 3, sampleBits - 1);
  splitCost = NEVER;
  if (most < 0) return 0;
  const count = <u64>((end - at) >> 2);
  const guess = max(0, min(most, <i32>clz(count) - <i32>clz(sum) - 1));
  let best = guess;
  let least = shiftedSum(at, end, guess) + count * (guess + 1);
  for (let step = 1; step >= -1 && best === guess; step -= 2) {
    for (let split = guess + step; split >= 0 && split <= most; split += step) {
      const cost = shiftedSum(at, end, split) + count * (split + 1);
      if (cost >= least) break;
      least = cost;
      best = split;
    }
  }
  splitCost = least;
  return best;
}

export function pairCode(pair: usize): u32 {
  const second = load<u32>(pair, 4);
  const sum = load<u32>(pair) + second;
  return ((sum * (sum + 1)) >> 1) + second;
}

export function pairsCost(at: usize, end: usize): u64 {
  let cost: u64 = 1;
  for (; at < end; at += 8) {
    if (<u64>load<u32>(at) + load<u32>(at, 4) > LARGEST_PAIR_SUM) return NEVER;
    cost += pairCode(at) + 1;
  }
  return cost;
}
