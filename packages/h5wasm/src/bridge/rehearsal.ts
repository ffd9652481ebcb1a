import {
  allocate,
  contiguousStride,
  coordinatesOf,
  copyArray,
  countValues,
  type StridedArray,
  sameShape,
  subArray,
} from "@scicodecs/core/internal";

const SAMPLES = 64;
const CANDIDATES = 4;

function fingerprint(bytes: Uint8Array): number {
  // An odd step, so that the samples fall on every byte of a value.
  const step = Math.floor(bytes.length / SAMPLES) | 1;
  let hash = 0;
  for (let at = 0; at < bytes.length; at += step) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return hash;
}

function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  const count = (a.byteOffset | b.byteOffset) % 4 === 0 ? a.length >>> 2 : 0;
  if (count > 0) {
    const [x, y] = [a, b].map((bytes) => new Int32Array(bytes.buffer, bytes.byteOffset, count));
    for (let i = 0; i < count; i++) if (x[i] !== y[i]) return false;
  }
  for (let i = 4 * count; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/**
 * Encodes all chunks of a new dataset before HDF5 hears of it. h5wasm cannot delete a dataset,
 * so a chunk that was refused any later would leave a hole that reads as zeros.
 */
export class Rehearsal {
  readonly #encoded = new Map<number, { origin: number[]; output: Uint8Array }[]>();
  readonly #shape: number[];
  readonly #chunk: StridedArray<"uint8">;

  /** `data` gives a fresh view each time, since h5wasm's memory may have grown. */
  constructor(
    private readonly data: () => Uint8Array,
    shape: number[],
    chunkShape: number[],
    elementSize: number,
  ) {
    // An element's bytes are one more axis, so that any type can be copied.
    this.#shape = [...shape, elementSize];
    const extents = [...chunkShape, elementSize];
    const bytes = allocate("uint8", countValues(shape) > 0 ? countValues(extents) : 0);
    this.#chunk = { data: bytes, shape: extents, stride: contiguousStride(extents) };
  }

  encodeAll(encode: (bytes: Uint8Array, origin: number[]) => Uint8Array): void {
    const extents = this.#chunk.shape;
    const grid = this.#shape.map((extent, axis) => Math.ceil(extent / extents[axis]));
    // Last first, so that each list ends with the chunk that HDF5 will ask for next.
    const entries = Array.from({ length: countValues(grid) }, (_, position) => {
      const origin = coordinatesOf(position, grid).map((index, axis) => index * extents[axis]);
      const bytes = this.#cut(origin);
      const key = fingerprint(bytes);
      return { key, origin, output: encode(bytes, origin.slice(0, -1)) };
    }).reverse();
    for (const entry of entries) {
      const alike = this.#encoded.get(entry.key);
      if (alike) alike.push(entry);
      else this.#encoded.set(entry.key, [entry]);
    }
  }

  /** The encoding of exactly these bytes, if it is at hand. HDF5 does not say which chunk it is. */
  take(bytes: Uint8Array): Uint8Array | undefined {
    const alike = this.#encoded.get(fingerprint(bytes)) ?? [];
    for (let i = alike.length - 1; i >= Math.max(0, alike.length - CANDIDATES); i--) {
      if (sameBytes(bytes, this.#cut(alike[i].origin))) return alike.splice(i, 1)[0].output;
    }
    return undefined;
  }

  /** One chunk, padded with zeros as HDF5 pads it. */
  #cut(origin: number[]): Uint8Array {
    const chunk = this.#chunk;
    const shape = this.#shape;
    const box = chunk.shape.map((extent, axis) => Math.min(extent, shape[axis] - origin[axis]));
    if (!sameShape(box, chunk.shape)) chunk.data.fill(0);
    const whole = { data: this.data(), shape, stride: contiguousStride(shape) };
    copyArray({ ...chunk, shape: box }, subArray(whole, origin, box));
    return chunk.data;
  }
}
