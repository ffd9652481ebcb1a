// Conv1 deltas: each latent is predicted by a weighted sum of those before it.
import { BATCH } from "../bins";
import { lowBits, wordAt } from "../bits";
import { Variable } from "./variable";

/** Taps are summed four at a time. Zero weights in front cover words before the history. */
const PADDING: u32 = 8 * 4;
const WEIGHTS = memory.data(PADDING + 8 * 32, 16) + PADDING;

let bias: i64 = 0;
let shift: u32 = 0;
let latentMask: u64 = 0;

/** Returns where the caller puts the weights, as 64-bit words with the oldest latent's first. */
export function setConv(convBias: i64, quantization: u32, width: u32): usize {
  bias = convBias;
  shift = quantization;
  latentMask = lowBits(width);
  return WEIGHTS;
}

export function undoConv(variable: Variable, coded: u32): void {
  const order = variable.stateCount;
  const history = variable.history;
  const latents = variable.latents;
  const newest = WEIGHTS + 8 * (order - 1);
  // The newest latent stays in a register, so that the chain from one to the next is short.
  const newestWeight = load<i64>(newest);
  const older = 8 * ((order + 2) & ~3);
  let previous = <i64>wordAt(history, order - 1);
  for (let i: u32 = 0; i < coded; i++) {
    const last = history + 8 * (i + order - 1);
    let sum = bias;
    for (let back = older; back > 0; back -= 32) {
      const weights = newest - back;
      const taps = last - back;
      sum += load<i64>(weights) * load<i64>(taps) + load<i64>(weights, 8) * load<i64>(taps, 8);
      sum +=
        load<i64>(weights, 16) * load<i64>(taps, 16) + load<i64>(weights, 24) * load<i64>(taps, 24);
    }
    sum += newestWeight * previous;
    if (sum < 0) sum = 0;
    previous = ((sum >> shift) + load<u32>(latents + 4 * i)) & latentMask;
    store<i64>(last, previous, 8);
  }
  for (let i: u32 = 0; i < BATCH; i++) store<u32>(latents + 4 * i, <u32>wordAt(history, i));
  memory.copy(history, history + 8 * BATCH, 8 * order);
}
