// Bins in a kernel's memory, laid out as `Bin` in kernel/bins.ts.
import type { Bin } from "./format/chunk.js";

export const BIN_BYTES = 24;

export function storeBins(memory: DataView, address: number, bins: readonly Bin[]): void {
  bins.forEach(({ lower, offsetBits, weight }, index) => {
    const at = address + index * BIN_BYTES;
    memory.setBigUint64(at, lower, true);
    memory.setUint32(at + 8, offsetBits, true);
    memory.setUint32(at + 12, weight, true);
  });
}

export function loadBins(memory: DataView, address: number, count: number): Bin[] {
  const bins: Bin[] = [];
  for (let at = address; bins.length < count; at += BIN_BYTES) {
    bins.push({
      lower: memory.getBigUint64(at, true),
      offsetBits: memory.getUint32(at + 8, true),
      weight: memory.getUint32(at + 12, true),
    });
  }
  return bins;
}

export function storeWords(memory: DataView, address: number, words: readonly bigint[]): void {
  for (const [index, word] of words.entries()) memory.setBigUint64(address + 8 * index, word, true);
}
