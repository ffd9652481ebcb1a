// From bins and latents to the bits of a page's batches.
import { binAt, MAX_STATES, ownerOf, spreadStates } from "../bins";
import { wordAt } from "../bits";

/** Each bin's states in order, bin after bin. */
const STATES = memory.data(2 * MAX_STATES, 16);
const LANES = memory.data(16, 16);

// A finished code holds the bin's index, the count of its tANS bits, and those bits.
const COUNT_SHIFT: u32 = 14;
const BITS_SHIFT: u32 = 18;

/** Leaves each bin's cursor just after its states. */
function listStates(bins: usize, binCount: u32, size: u32): void {
  spreadStates(bins, binCount, size);
  for (let index: u32 = 0, start: u32 = 0; index < binCount; index++) {
    binAt(bins, index).cursor = start;
    start += binAt(bins, index).weight;
  }
  for (let state: u32 = 0; state < size; state++) {
    store<u16>(STATES + 2 * ownerOf(bins, state).cursor++, size + state);
  }
}

/**
 * Adds the tANS bits to each code, last to first, so that the decoder goes forwards. Returns the
 * address of the four states that it starts from.
 */
export function finishCodes(codes: usize, count: u32, bins: usize, binCount: u32, log: u32): usize {
  const size: u32 = 1 << log;
  v128.store(LANES, i32x4.splat(size));
  if (binCount > 1) {
    listStates(bins, binCount, size);
    for (let i = count; i-- > 0; ) {
      const index = load<u32>(codes + 4 * i);
      const bin = binAt(bins, index);
      const lane = LANES + 4 * (i & 3);
      const state = load<u32>(lane);
      // Shed bits until the state is from weight to 2 × weight - 1.
      let shed = clz(bin.weight) - clz(size);
      shed -= <u32>(state >> shed < bin.weight);
      const bits = state & ((1 << shed) - 1);
      store<u32>(codes + 4 * i, index | (shed << COUNT_SHIFT) | (bits << BITS_SHIFT));
      store<u32>(lane, load<u16>(STATES + 2 * (bin.cursor - 2 * bin.weight + (state >> shed))));
    }
  }
  v128.store(LANES, i32x4.sub(v128.load(LANES), i32x4.splat(size)));
  return LANES;
}

/** Writes up to 56 bits after those pending in the position's byte, and returns those now pending. */
function put(at: u32, pending: u64, bits: u64, count: u32): u64 {
  const word = pending | (bits << (at & 7));
  store<u64>(at >> 3, word);
  return word >> (((at & 7) + count) & 56);
}

/** Writes one variable's part of a batch at a bit address, and returns the address after it. */
export function writeBatch(start: u32, latents: usize, codes: usize, count: u32, bins: usize): u32 {
  let at = start;
  let pending = <u64>(load<u8>(at >> 3) & ((1 << (at & 7)) - 1));
  for (let i: u32 = 0; i < count; i++) {
    const code = load<u32>(codes + 4 * i);
    const length = (code >> COUNT_SHIFT) & 15;
    pending = inline.always(put(at, pending, code >> BITS_SHIFT, length));
    at += length;
  }
  for (let i: u32 = 0; i < count; i++) {
    const bin = binAt(bins, load<u32>(codes + 4 * i) & (MAX_STATES - 1));
    let offset = wordAt(latents, i) - bin.lower;
    let length = bin.offsetBits;
    if (length > 56) {
      pending = put(at, pending, offset & 0xffffffff, 32);
      at += 32;
      offset >>= 32;
      length -= 32;
    }
    pending = inline.always(put(at, pending, offset, length));
    at += length;
  }
  return at;
}
