// From bits to one batch of a variable's latents: first every state, then every offset.
import { BATCH } from "../bins";
import { peek, peekWord } from "../bits";
import { NODE_SHIFT, Node, Variable } from "./variable";

/** The node of each latent of the batch, and the four after it. */
const PATH = memory.data(4 * BATCH + 32, 64);
/** Takes no bits. It pads a batch to a multiple of four. */
const EMPTY_NODE = memory.data(1 << NODE_SHIFT, 32);
/** The bits that one `peek` is sure to give. */
const PEEKED: u32 = 57;

function follow(node: Node, word: u64): Node {
  return changetype<Node>(node.next + (<u32>word & node.mask));
}

/**
 * Four states take turns, and need at most 56 bits a round: one load. Storing each state as soon as
 * it is known keeps the compiler from putting the arithmetic off until it runs out of registers.
 */
function walkStates(variable: Variable, start: u32, count: u32): u32 {
  let at = start;
  v128.store(PATH, variable.states);
  let a = load<Node>(PATH);
  let b = load<Node>(PATH, 4);
  let c = load<Node>(PATH, 8);
  let d = load<Node>(PATH, 12);
  const end: u32 = 4 * (count & ~3);
  for (let to: u32 = 0; to !== end; to += 16) {
    let word = peek(at) << NODE_SHIFT;
    let bits = a.bits;
    a = follow(a, word);
    store<Node>(to, a, PATH + 16);
    at += bits;
    word >>= bits;
    bits = b.bits;
    b = follow(b, word);
    store<Node>(to, b, PATH + 20);
    at += bits;
    word >>= bits;
    bits = c.bits;
    c = follow(c, word);
    store<Node>(to, c, PATH + 24);
    at += bits;
    word >>= bits;
    at += d.bits;
    d = follow(d, word);
    store<Node>(to, d, PATH + 28);
  }
  variable.states = v128.load(end, PATH);
  // Only a page's last batch has a part of a round, so those states lead nowhere.
  for (let from = end; from < 4 * count; from += 4) at += load<Node>(from, PATH).bits;
  return at;
}

function fill<T>(to: usize, value: T, count: u32): void {
  const vector = v128.splat<T>(value);
  for (let done: u32 = 0; done < count * sizeof<T>(); done += 16) v128.store(to + done, vector);
}

function latentIn<L>(node: Node, word: u64): L {
  return <L>node.lower + (<L>word & <L>node.offsetMask);
}

/** Takes offsets of any width. */
function addEachOffset<L>(latents: usize, start: u32, first: u32, end: u32): u32 {
  let at = start;
  for (let i = first; i < end; i++) {
    const node = load<Node>(4 * i, PATH);
    store<L>(latents + sizeof<L>() * i, latentIn<L>(node, peekWord(at)));
    at += node.offsetBits;
  }
  return at;
}

function peekFor<Loads>(at: u32): u64 {
  return sizeof<Loads>() === 8 ? peekWord(at) : peek(at);
}

/** Reads four offsets in as many loads as `Loads` has bytes, and again if they were too wide. */
function addOffsets<L, Loads>(latents: usize, start: u32, count: u32): u32 {
  let at = start;
  let to = latents;
  for (let from: u32 = 0; from < 4 * count; from += 16, to += 4 * sizeof<L>()) {
    let word = inline.always(peekFor<Loads>(at));
    let node = load<Node>(from, PATH);
    store<L>(to, latentIn<L>(node, word));
    let bits = node.offsetBits;
    let half = at + bits;
    word = sizeof<Loads>() >= 4 ? inline.always(peekFor<Loads>(half)) : word >> bits;
    node = load<Node>(from, PATH + 4);
    store<L>(to, latentIn<L>(node, word), sizeof<L>());
    bits = node.offsetBits;
    half += bits;
    word = sizeof<Loads>() >= 2 ? inline.always(peekFor<Loads>(half)) : word >> bits;
    node = load<Node>(from, PATH + 8);
    store<L>(to, latentIn<L>(node, word), 2 * sizeof<L>());
    bits = node.offsetBits;
    let end = half + bits;
    word = sizeof<Loads>() >= 4 ? inline.always(peekFor<Loads>(end)) : word >> bits;
    node = load<Node>(from, PATH + 12);
    store<L>(to, latentIn<L>(node, word), 3 * sizeof<L>());
    end += node.offsetBits;
    const isTooWide =
      sizeof<Loads>() === 1 ? end - at > PEEKED : half - at > PEEKED || end - half > PEEKED;
    if (sizeof<Loads>() < 4 && isTooWide) {
      inline.always(addEachOffset<L>(latents, at, from >> 2, (from >> 2) + 4));
    }
    at = end;
  }
  return at;
}

/** Reads `count` latents into lanes of type L, and returns the position after them. */
export function readLatents<L>(variable: Variable, start: u32, count: u32): u32 {
  const latents = variable.latents;
  const only = i32x4.extract_lane(variable.states, 0);
  let at = start;
  if (variable.binCount > 1) at = walkStates(variable, at, count);
  else if (variable.widestOffset > 0) fill<u32>(PATH, only, count);
  else {
    fill<L>(latents, <L>changetype<Node>(only).lower, count);
    return at;
  }
  v128.store(4 * count, i32x4.splat(<u32>EMPTY_NODE), PATH);
  // A 64-bit variable tends to mix offsets of no bits with very wide ones, so its mean misleads.
  const usual = sizeof<L>() === 8 && variable.widestOffset > 32 ? 64 : variable.usualOffset;
  if (usual <= 11) return addOffsets<L, u8>(latents, at, count);
  if (usual <= 25) return addOffsets<L, u16>(latents, at, count);
  if (sizeof<L>() === 4 || variable.widestOffset <= PEEKED) {
    return addOffsets<L, u32>(latents, at, count);
  }
  return addOffsets<L, u64>(latents, at, count);
}
