// Bits go out most significant first. Those short of a byte wait here, also between calls.

let pending: u64 = 0;
let pendingBits: u32 = 0;
export let cursor: usize = 0;

export function resetWriter(): void {
  pending = 0;
  pendingBits = 0;
}

export function startWriting(output: usize): void {
  cursor = output;
}

/** Up to 32 bits. `value` must fit them. */
export function writeBits(value: u32, count: u32): void {
  pending = (pending << count) | value;
  pendingBits += count;
  if (pendingBits < 32) return;
  pendingBits -= 32;
  store<u32>(cursor, bswap<u32>(<u32>(pending >> pendingBits)));
  cursor += 4;
}

/** A fundamental sequence: that many zeros, and a one. */
export function writeSequence(zeros: u32): void {
  for (; zeros >= 32; zeros -= 32) writeBits(0, 32);
  inline.always(writeBits(1, zeros + 1));
}

export function padToByte(): void {
  writeBits(0, -pendingBits & 7);
}

export function flushBytes(): void {
  while (pendingBits >= 8) {
    pendingBits -= 8;
    store<u8>(cursor++, <u8>(pending >> pendingBits));
  }
}
