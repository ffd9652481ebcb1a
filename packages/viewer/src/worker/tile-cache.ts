import type { StridedArray } from "scicodecs";

/** Decoded tiles. Those used longest ago go first. */
export class TileCache {
  readonly #tiles = new Map<string, StridedArray>();
  #bytes = 0;

  constructor(private readonly mostBytes: number) {}

  get(key: string): StridedArray | undefined {
    const tile = this.#tiles.get(key);
    if (tile) this.set(key, tile);
    return tile;
  }

  set(key: string, tile: StridedArray): void {
    this.#drop(key);
    this.#tiles.set(key, tile);
    this.#bytes += tile.data.byteLength;
    if (this.#bytes <= this.mostBytes) return;
    for (const oldest of this.#tiles.keys()) {
      this.#drop(oldest);
      if (this.#bytes <= this.mostBytes) return;
    }
  }

  #drop(key: string): void {
    this.#bytes -= this.#tiles.get(key)?.data.byteLength ?? 0;
    this.#tiles.delete(key);
  }
}
