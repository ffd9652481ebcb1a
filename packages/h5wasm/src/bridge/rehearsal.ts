import type { ChunkGrid } from "./chunk-grid.js";

const SAMPLES = 64;
const CANDIDATES = 4;

function fingerprint(bytes: Uint8Array): number {
  // An odd step, so that the samples fall on every byte of a value.
  const step = Math.floor(bytes.length / SAMPLES) | 1;
  let hash = 0;
  for (let at = 0; at < bytes.length; at += step) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return hash;
}

/**
 * Encodes all chunks of a new dataset before HDF5 hears of it. h5wasm cannot delete a dataset,
 * so a chunk that was refused any later would leave a hole that reads as zeros.
 */
export class Rehearsal {
  readonly #encoded = new Map<number, { origin: number[]; output: Uint8Array }[]>();

  constructor(
    private readonly grid: ChunkGrid,
    encode: (bytes: Uint8Array, origin: number[]) => Uint8Array,
  ) {
    const entries = grid.origins.map((origin) => {
      const bytes = grid.cut(origin);
      return { key: fingerprint(bytes), origin, output: encode(bytes, origin) };
    });
    // Last first, so that each list ends with the chunk that HDF5 will ask for next.
    for (const entry of entries.reverse()) {
      const alike = this.#encoded.get(entry.key);
      if (alike) alike.push(entry);
      else this.#encoded.set(entry.key, [entry]);
    }
  }

  /** The encoding of exactly these bytes, if it is at hand. HDF5 does not say which chunk it is. */
  take(bytes: Uint8Array): Uint8Array | undefined {
    const alike = this.#encoded.get(fingerprint(bytes)) ?? [];
    for (let i = alike.length - 1; i >= Math.max(0, alike.length - CANDIDATES); i--) {
      if (this.grid.matches(alike[i].origin, bytes)) return alike.splice(i, 1)[0].output;
    }
    return undefined;
  }
}
