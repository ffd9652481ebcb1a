// What the encoder and the decoder share: batches, bins, and the bins' places in a tANS table.

export const BATCH: u32 = 256;
export const MAX_STATES: u32 = 1 << 14;
export const BIN_BYTES: u32 = 24;

/** The latents from `lower` to `lower + 2^offsetBits - 1`. src/kernel-bins.ts mirrors it. */
@unmanaged
export class Bin {
  lower: u64;
  offsetBits: u32;
  /** Its number of tANS states. */
  weight: u32;
  /** Counts its states while a table is built. */
  cursor: u32;
}

export function binAt(bins: usize, index: u32): Bin {
  return changetype<Bin>(bins + index * BIN_BYTES);
}

const OWNERS = memory.data(2 * MAX_STATES, 16);

/** Deals the states out to the bins, with the odd step near 3/5 of the table that the format fixes. */
export function spreadStates(bins: usize, binCount: u32, size: u32): void {
  const step = ((3 * size) / 5) | 1;
  let state: u32 = 0;
  for (let index: u32 = 0; index < binCount; index++) {
    for (let left = binAt(bins, index).weight; left > 0; left--) {
      store<u16>(OWNERS + 2 * state, index);
      state = (state + step) & (size - 1);
    }
  }
}

/** The bin that the last `spreadStates` gave a state to. */
export function ownerOf(bins: usize, state: u32): Bin {
  return binAt(bins, load<u16>(OWNERS + 2 * state));
}
