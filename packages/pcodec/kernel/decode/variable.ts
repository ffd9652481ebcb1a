import { BATCH, BIN_BYTES, Bin, binAt, MAX_STATES, ownerOf, spreadStates } from "../bins";
import { lowBits, middle } from "../bits";

export const NODE_SHIFT: u32 = 4;

/** A tANS state. States and bins are held as addresses, so a step needs no index arithmetic. */
@unmanaged
export class Node {
  /** The next state, if the bits read are all zero. */
  next: u32;
  /** Selects those bits from a word that is shifted up by NODE_SHIFT. */
  mask: u32;
  bits: u32;
  bin: Bin;
}

/** One of a chunk's streams of latents: the lookbacks, the primary or the secondary. */
@unmanaged
export class Variable {
  a: Node;
  b: Node;
  c: Node;
  d: Node;
  bins: usize;
  binCount: u32;
  widestOffset: u32;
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

function buildNodes(slot: u32, binCount: u32, size: u32): void {
  const bins = binsOf(slot);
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
    node.bin = bin;
  }
}

/** Takes bins whose weights the caller has checked to add up to 2^sizeLog. */
export function startVariable(slot: u32, binCount: u32, sizeLog: u32): void {
  const variable = variableAt(slot);
  variable.bins = binsOf(slot);
  variable.binCount = binCount;
  variable.widestOffset = 0;
  variable.latents = LATENTS + slot * 8 * BATCH;
  variable.delta = 0;
  variable.stateCount = 0;
  for (let index: u32 = 0; index < binCount; index++) {
    const bin = binAt(variable.bins, index);
    bin.offsetMask = lowBits(bin.offsetBits);
    bin.cursor = bin.weight;
    variable.widestOffset = max(variable.widestOffset, bin.offsetBits);
  }
  if (binCount > 1) buildNodes(slot, binCount, 1 << sizeLog);
}

export function setStates(slot: u32, a: u32, b: u32, c: u32, d: u32): void {
  const variable = variableAt(slot);
  variable.a = nodeAt(slot, a);
  variable.b = nodeAt(slot, b);
  variable.c = nodeAt(slot, c);
  variable.d = nodeAt(slot, d);
}

export function setDelta(slot: u32, delta: u32, width: u32, stateCount: u32, history: usize): void {
  const variable = variableAt(slot);
  variable.delta = delta;
  variable.stateCount = stateCount;
  variable.history = history;
  // Deltas are stored around the middle of the range. Moving the bins spares a pass over them.
  for (let index: u32 = 0; index < variable.binCount; index++) {
    binAt(variable.bins, index).lower ^= middle(width);
  }
}
