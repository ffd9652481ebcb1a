// From a batch of deltas to latents. A page's delta state stands for its first latents, so the
// deltas run ahead of the batch. Latents under 32 bits carry junk in the top of their lanes.
import { BATCH } from "../bins";
import { setWord, wordAt } from "../bits";
import { Variable } from "./variable";

/** Replaces each lane with the sum of `first` and the lanes before it, and returns the total. */
function sumLanes32(latents: usize, count: u32, first: u32): u32 {
  const zero = i32x4.splat(0);
  let carry = i32x4.splat(first);
  for (let at = latents; at < latents + 4 * count; at += 16) {
    const deltas = v128.load(at);
    const pairs = i32x4.add(deltas, i64x2.shl(deltas, 32));
    const sums = i32x4.add(pairs, v128.shuffle<u32>(pairs, zero, 4, 4, 1, 1));
    v128.store(at, i32x4.add(carry, i32x4.sub(sums, deltas)));
    carry = i32x4.add(carry, v128.shuffle<u32>(sums, sums, 3, 3, 3, 3));
  }
  return i32x4.extract_lane(carry, 0);
}

function sumLanes64(latents: usize, count: u32, first: u64): u64 {
  let sum = first;
  for (let at = latents; at < latents + 8 * count; at += 32) {
    const second = sum + load<u64>(at);
    const third = second + load<u64>(at, 8);
    const fourth = third + load<u64>(at, 16);
    store<u64>(at, sum);
    sum = fourth + load<u64>(at, 24);
    store<u64>(at, second, 8);
    store<u64>(at, third, 16);
    store<u64>(at, fourth, 24);
  }
  return sum;
}

/** `sumLanes64` twice in one pass: from the second of two moments, and then from the first. */
function sumLanesTwice64(latents: usize, count: u32, moments: usize): void {
  let sum = load<u64>(moments);
  let step = load<u64>(moments, 8);
  for (let at = latents; at < latents + 8 * count; at += 32) {
    const secondStep = step + load<u64>(at);
    const thirdStep = secondStep + load<u64>(at, 8);
    const fourthStep = thirdStep + load<u64>(at, 16);
    store<u64>(at, sum);
    sum += step;
    step = fourthStep + load<u64>(at, 24);
    store<u64>(at, sum, 8);
    sum += secondStep;
    store<u64>(at, sum, 16);
    sum += thirdStep;
    store<u64>(at, sum, 24);
    sum += fourthStep;
  }
  store<u64>(moments, sum);
  store<u64>(moments, step, 8);
}

export function undoConsecutive<L>(variable: Variable, count: u32): void {
  let order = variable.stateCount;
  for (; sizeof<L>() === 8 && order >= 2; order -= 2) {
    sumLanesTwice64(variable.latents, count, variable.history + 8 * (order - 2));
  }
  while (order-- > 0) {
    const moment = wordAt(variable.history, order);
    if (sizeof<L>() === 8) {
      setWord(variable.history, order, sumLanes64(variable.latents, count, moment));
    } else setWord(variable.history, order, sumLanes32(variable.latents, count, <u32>moment));
  }
}

let window: u32 = 0;
let ringMask: u32 = 0;

/** The history is a ring that holds the longest lookback, and a batch with the delta state. */
export function setLookback(windowLength: u32, ringLength: u32): void {
  window = windowLength;
  ringMask = ringLength - 1;
}

export function areInWindow(lookbacks: usize, count: u32): bool {
  let farthest: u32 = 0;
  for (let i: u32 = 0; i < count; i++) farthest |= load<u32>(lookbacks + 4 * i) - 1;
  return farthest < window;
}

/** `done` latents of the page come before this batch. Those before the page count as zero. */
export function undoLookback<L>(variable: Variable, lookbacks: usize, done: u32, coded: u32): void {
  const ring = variable.history;
  const latents = variable.latents;
  const mask = ringMask;
  const ahead = variable.stateCount;
  for (let i: u32 = 0; i < coded; i++) {
    const index = done + ahead + i;
    const lookback = load<u32>(lookbacks + 4 * i);
    let latent = load<L>(latents + sizeof<L>() * i);
    if (lookback <= index) latent += load<L>(ring + 8 * ((index - lookback) & mask));
    store<L>(ring + 8 * (index & mask), latent);
  }
  // The ring is a whole number of batches, so a batch never wraps.
  const batch = ring + 8 * (done & mask);
  if (sizeof<L>() === 8) memory.copy(latents, batch, 8 * BATCH);
  else {
    for (let at: u32 = 0; at < 4 * BATCH; at += 16) {
      const low = v128.load(batch + 2 * at);
      v128.store(latents + at, v128.shuffle<u32>(low, v128.load(batch + 2 * at, 16), 0, 2, 4, 6));
    }
  }
}
