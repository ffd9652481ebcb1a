// Each of these codes the primary latents into the primary slot, and gives the delta state.
import { type Conv1, type Delta, LOOKBACKS, PRIMARY } from "../format/chunk.js";
import { middleOf } from "../format/number-types.js";
import { storeWords } from "../kernel-bins.js";
import type { Workspace } from "./workspace.js";

export interface Deltas {
  delta: Delta;
  state: bigint[];
}

/** The distances between neighbours along the array's second and third fastest axes, or 0. */
export type Strides = [row: number, plane: number];

export function applyConsecutive(space: Workspace, order: number, width: number): Deltas {
  const { latents } = space.slots[PRIMARY];
  space.copyWords(space.primary, space.count, latents);
  const state: bigint[] = [];
  for (let left = space.count; state.length < order; left--) {
    // Every difference carries the middle of the range, which the state does not.
    const centre = state.length > 0 ? middleOf(width) : 0n;
    state.push(left > 0 ? space.word(latents, 0) ^ centre : 0n);
    if (left > 1) space.kernel.difference(latents, 1, left, width, latents);
  }
  const delta: Delta =
    order > 0 ? { name: "consecutive", order, onSecondary: false } : { name: "none" };
  return { delta, state };
}

export function applyConv1(space: Workspace, conv: Conv1, width: number): Deltas {
  const { kernel, primary, count, scratch } = space;
  const { weights, bias, quantization } = conv;
  storeWords(space.memory, scratch, weights.map(BigInt));
  const { latents } = space.slots[PRIMARY];
  kernel.convolve(primary, count, width, scratch, weights.length, bias, quantization, latents);
  return { delta: conv, state: weights.map((_, index) => space.word(primary, index)) };
}

/** Also fills the lookbacks' slot. A trial codes only the latents from `start` to `end`. */
export function applyLookback(
  space: Workspace,
  width: number,
  [row, plane]: Strides,
  start = 1,
  end = space.count,
): Deltas {
  const { kernel, primary, slots } = space;
  // The windows that every released reader has met.
  const windowLog = Math.min(Math.max(32 - Math.clz32(space.count - 1), 4), 15);
  const [lookbacks, deltas] = [slots[LOOKBACKS].latents, slots[PRIMARY].latents];
  kernel.findLookbacks(primary, start, end, width, 2 ** windowLog, row, plane, lookbacks, deltas);
  return {
    delta: { name: "lookback", windowLog, stateLog: 0, onSecondary: false },
    state: [space.word(primary, 0)],
  };
}

/** Lookbacks decode more slowly and need a newer reader, so they must save 2 bits or an eighth. */
export function isWorthLookback(lookbackBits: number, otherBits: number): boolean {
  return lookbackBits < otherBits - Math.min(2, Math.max(otherBits / 8, 0.05));
}

/** Whether lookbacks beat consecutive deltas of some order on a stretch in mid-chunk. */
export function lookbackLooksBetter(
  space: Workspace,
  order: number,
  width: number,
  strides: Strides,
): boolean {
  const { count, slots } = space;
  if (count < 64) return false;
  const length = Math.min(Math.max(count >> 5, 256), 4096, count >> 1);
  const start = count >> 1;
  const { latents } = slots[PRIMARY];
  space.copyWords(space.primary + 8 * (start - order), length + order, latents);
  for (let left = order; left > 0; left--) {
    space.kernel.difference(latents, 1, length + left, width, latents);
  }
  const consecutive = space.bitsPerLatent(slots[PRIMARY], length, width);
  applyLookback(space, width, strides, start, start + length);
  const distances = space.bitsPerLatent(slots[LOOKBACKS], length, 32);
  return isWorthLookback(
    distances + space.bitsPerLatent(slots[PRIMARY], length, width),
    consecutive,
  );
}
