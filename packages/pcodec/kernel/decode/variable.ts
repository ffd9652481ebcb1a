import { BATCH, BIN_BYTES, binAt, MAX_STATES, ownerOf, spreadStates } from "../bins";
import { lowBits, middle } from "../bits";

export const NODE_SHIFT: u32 = 5;

/** A tANS state with its bin. A state is held as an address, so a step needs no index arithmetic. */
@unmanaged
export class Node {
  /** The next state, if the bits read are all zero. */
  next: u32;
  /** Selects those bits from a word that is shifted up by NODE_SHIFT. */
  mask: u32;
  bits: u32;
  offsetBits: u32;
  lower: u64;
  offsetMask: u64;
}

/** One of a chunk's streams of latents: the lookbacks, the primary or the secondary. */
@unmanaged
export class Variable {
  /** The four nodes that take turns. */
  states: v128;
  binCount: u32;
  widestOffset: u32;
  /** The mean number of offset bits, rounded up. */
  usualOffset: u32;
  /** The current batch, in lanes of 64 bits for 64-bit latents and otherwise of 32. */
  latents: usize;
  delta: u32;
  /** The number of latents that the page gives as delta state, and so does not code. */
  stateCount: u32;
  /** 64-bit words, starting with the delta state. */
  history: usize;
}

const VARIABLES = memory.data(3 * 64, 64);
const LATENTS = memory.data(3 * 8 * BATCH, 64);
const BINS = memory.data(3 * MAX_STATES * BIN_BYTES, 64);
const NODES = memory.data((3 * MAX_STATES) << NODE_SHIFT, 64);

export function variableAt(slot: u32): Variable {
  return changetype<Variable>(VARIABLES + 64 * slot);
}

/** Where the caller puts a variable's bins before `startVariable`. */
export function binsOf(slot: u32): usize {
  return BINS + slot * MAX_STATES * BIN_BYTES;
}

function nodeAt(slot: u32, state: u32): Node {
  return changetype<Node>(NODES + ((slot * MAX_STATES + state) << NODE_SHIFT));
}

function buildNodes(slot: u32, binCount: u32, size: u32, centre: u64): void {
  const bins = binsOf(slot);
  for (let index: u32 = 0; index < binCount; index++) {
    binAt(bins, index).cursor = binAt(bins, index).weight;
  }
  spreadStates(bins, binCount, size);
  for (let state: u32 = 0; state < size; state++) {
    const bin = ownerOf(bins, state);
    // A bin's states stand for weight … 2 × weight - 1, and read bits until that reaches the size.
    const rank = bin.cursor++;
    const bits = clz(rank) - clz(size);
    const node = nodeAt(slot, state);
    node.next = changetype<u32>(nodeAt(slot, (rank << bits) - size));
    node.mask = ((1 << bits) - 1) << NODE_SHIFT;
    node.bits = bits;
    node.offsetBits = bin.offsetBits;
    node.lower = bin.lower ^ centre;
    node.offsetMask = lowBits(bin.offsetBits);
  }
}

export function setDelta(slot: u32, delta: u32, stateCount: u32, history: usize): void {
  const variable = variableAt(slot);
  variable.delta = delta;
  variable.stateCount = stateCount;
  variable.history = history;
}

/**
 * The caller has checked that the bins' weights add up to 2^sizeLog. `deltaWidth` is the latents'
 * width if they are deltas, and `setDelta` then follows; otherwise it is 0.
 */
export function startVariable(slot: u32, binCount: u32, sizeLog: u32, deltaWidth: u32): void {
  const variable = variableAt(slot);
  let widest: u32 = 0;
  let total: u32 = 0;
  for (let index: u32 = 0; index < binCount; index++) {
    const bin = binAt(binsOf(slot), index);
    widest = max(widest, bin.offsetBits);
    total += bin.weight * bin.offsetBits;
  }
  variable.binCount = binCount;
  variable.widestOffset = widest;
  variable.usualOffset = (total + (1 << sizeLog) - 1) >> sizeLog;
  variable.latents = LATENTS + slot * 8 * BATCH;
  setDelta(slot, 0, 0, 0);
  // Deltas are stored around the middle of the range. Moving the bins spares a pass over them.
  const centre = deltaWidth > 0 ? middle(deltaWidth) : 0;
  if (binCount > 0) buildNodes(slot, binCount, 1 << sizeLog, centre);
}

export function setStates(slot: u32, a: u32, b: u32, c: u32, d: u32): void {
  const first = i32x4.splat(changetype<u32>(nodeAt(slot, 0)));
  variableAt(slot).states = i32x4.add(first, i32x4.shl(i32x4(a, b, c, d), NODE_SHIFT));
}
