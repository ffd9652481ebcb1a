// From bits to one batch of a variable's latents: first every bin, then every offset.
import { BATCH, BIN_BYTES, Bin } from "../bins";
import { peek, peekWord } from "../bits";
import { NODE_SHIFT, Node, Variable } from "./variable";

/** The bin of each latent of the batch. */
const PICKED = memory.data(4 * BATCH + 16, 64);
/** Takes no bits. It pads a batch to a multiple of four. */
const EMPTY_BIN = memory.data(BIN_BYTES, 16);

function follow(node: Node, word: u64): Node {
  return changetype<Node>(node.next + (<u32>word & node.mask));
}

/** Four states take turns, and need at most 56 bits a round: one load. */
function pickBins(variable: Variable, start: u32, count: u32): u32 {
  let at = start;
  let a = variable.a;
  let b = variable.b;
  let c = variable.c;
  let d = variable.d;
  const end: u32 = 4 * (count & ~3);
  for (let to: u32 = 0; to < end; to += 16) {
    let word = peek(at) << NODE_SHIFT;
    let bits = a.bits;
    store<Bin>(to, a.bin, PICKED);
    a = follow(a, word);
    at += bits;
    word >>= bits;
    bits = b.bits;
    store<Bin>(to, b.bin, PICKED + 4);
    b = follow(b, word);
    at += bits;
    word >>= bits;
    bits = c.bits;
    store<Bin>(to, c.bin, PICKED + 8);
    c = follow(c, word);
    at += bits;
    word >>= bits;
    at += d.bits;
    store<Bin>(to, d.bin, PICKED + 12);
    d = follow(d, word);
  }
  variable.a = a;
  variable.b = b;
  variable.c = c;
  variable.d = d;
  // Only a page's last batch has a part of a round, so those states lead nowhere.
  for (let lane: u32 = 0; lane < (count & 3); lane++) {
    const node = load<Node>(changetype<usize>(variable) + 4 * lane);
    store<Bin>(end + 4 * lane, node.bin, PICKED);
    at += node.bits;
  }
  return at;
}

function fill<T>(to: usize, value: T, count: u32): void {
  const vector = v128.splat<T>(value);
  for (let done: u32 = 0; done < count * sizeof<T>(); done += 16) v128.store(to + done, vector);
}

function latentIn<L>(bin: Bin, word: u64): L {
  return <L>bin.lower + (<L>word & <L>bin.offsetMask);
}

/** The bits of the next latent, where `word` held those of one that took `bits`. */
function advance<Load>(word: u64, bits: u32, at: u32, reload: bool): u64 {
  if (sizeof<Load>() === 8) return peekWord(at);
  return reload ? peek(at) : word >> bits;
}

/** The size of `Load` tells how wide offsets get: 1 for 14 bits, 2 for 28, 4 for 57, 8 for 64. */
function addOffsets<L, Load>(latents: usize, start: u32, count: u32): u32 {
  let at = start;
  let to = latents;
  for (let from: u32 = 0; from < 4 * count; from += 16, to += 4 * sizeof<L>()) {
    let word = inline.always(advance<Load>(0, 0, at, true));
    let bin = load<Bin>(from, PICKED);
    let bits = bin.offsetBits;
    store<L>(to, latentIn<L>(bin, word));
    at += bits;
    word = inline.always(advance<Load>(word, bits, at, sizeof<Load>() > 2));
    bin = load<Bin>(from, PICKED + 4);
    bits = bin.offsetBits;
    store<L>(to, latentIn<L>(bin, word), sizeof<L>());
    at += bits;
    word = inline.always(advance<Load>(word, bits, at, sizeof<Load>() > 1));
    bin = load<Bin>(from, PICKED + 8);
    bits = bin.offsetBits;
    store<L>(to, latentIn<L>(bin, word), 2 * sizeof<L>());
    at += bits;
    word = inline.always(advance<Load>(word, bits, at, sizeof<Load>() > 2));
    bin = load<Bin>(from, PICKED + 12);
    at += bin.offsetBits;
    store<L>(to, latentIn<L>(bin, word), 3 * sizeof<L>());
  }
  return at;
}

/** Reads `count` latents into lanes of type L, and returns the position after them. */
export function readLatents<L>(variable: Variable, start: u32, count: u32): u32 {
  const widest = variable.widestOffset;
  let at = start;
  if (variable.binCount > 1) at = pickBins(variable, at, count);
  else if (widest > 0) fill<u32>(PICKED, <u32>variable.bins, count);
  else {
    fill<L>(variable.latents, <L>changetype<Bin>(variable.bins).lower, count);
    return at;
  }
  fill<u32>(PICKED + 4 * count, <u32>EMPTY_BIN, 4);
  if (widest <= 14) return addOffsets<L, u8>(variable.latents, at, count);
  if (widest <= 28) return addOffsets<L, u16>(variable.latents, at, count);
  if (sizeof<L>() === 4 || widest <= 57) return addOffsets<L, u32>(variable.latents, at, count);
  return addOffsets<L, u64>(variable.latents, at, count);
}
