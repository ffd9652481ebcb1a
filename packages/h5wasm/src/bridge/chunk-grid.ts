import {
  allocate,
  bytesOf,
  contiguousStride,
  coordinatesOf,
  countValues,
  valuesOf,
} from "@scicodecs/core/internal";

type Words = Uint8Array | Int32Array;

// Below this many words a loop beats making a view for `set`.
const SHORT_ROW = 128;

function copyRow(source: Words, from: number, target: Words, to: number, length: number): true {
  if (length >= SHORT_ROW) target.set(source.subarray(from, from + length), to);
  else for (let i = 0; i < length; i++) target[to + i] = source[from + i];
  return true;
}

function sameRow(source: Words, from: number, other: Words, at: number, length: number): boolean {
  for (let i = 0; i < length; i++) if (other[at + i] !== source[from + i]) return false;
  return true;
}

/** The chunks of a dataset's values, padded with zeros as HDF5 pads them. */
export class ChunkGrid {
  readonly origins: number[][];
  readonly #wordType: "int32" | "uint8";
  readonly #wordsPerElement: number;
  readonly #chunk: Words;

  /** `data` gives a fresh view each time, since h5wasm's memory may have grown. */
  constructor(
    private readonly data: () => Uint8Array,
    private readonly shape: number[],
    private readonly chunkShape: number[],
    elementSize: number,
  ) {
    const grid = shape.map((extent, axis) => Math.ceil(extent / chunkShape[axis]));
    this.origins = Array.from({ length: countValues(grid) }, (_, position) =>
      coordinatesOf(position, grid).map((index, axis) => index * chunkShape[axis]),
    );
    this.#wordType = elementSize % 4 === 0 ? "int32" : "uint8";
    this.#wordsPerElement = elementSize % 4 === 0 ? elementSize / 4 : elementSize;
    const elements = this.origins.length > 0 ? countValues(chunkShape) : 0;
    this.#chunk = allocate(this.#wordType, elements * this.#wordsPerElement);
  }

  /** A chunk's bytes, which the next call overwrites. */
  cut(origin: number[]): Uint8Array {
    const [source, chunk] = [valuesOf(this.data(), this.#wordType), this.#chunk];
    if (this.#isPadded(origin)) chunk.fill(0);
    this.#everyRow(origin, (from, to, length) => copyRow(source, from, chunk, to, length));
    return bytesOf(chunk);
  }

  /** Whether these are the bytes that `cut` would give. */
  matches(origin: number[], bytes: Uint8Array): boolean {
    if (bytes.length !== this.#chunk.byteLength) return false;
    const isPadded = this.#isPadded(origin);
    const source = valuesOf(isPadded ? this.cut(origin) : this.data(), this.#wordType);
    const words = valuesOf(bytes, this.#wordType);
    if (isPadded) return sameRow(source, 0, words, 0, words.length);
    return this.#everyRow(origin, (from, to, length) => sameRow(source, from, words, to, length));
  }

  #isPadded(origin: number[]): boolean {
    return origin.some((start, axis) => start + this.chunkShape[axis] > this.shape[axis]);
  }

  /** Visits a chunk's rows, in words of the data and of the chunk, until `visit` returns false. */
  #everyRow(
    origin: number[],
    visit: (from: number, to: number, length: number) => boolean,
  ): boolean {
    const { shape, chunkShape } = this;
    const [fromSteps, toSteps] = [shape, chunkShape].map((extents) =>
      contiguousStride([...extents, this.#wordsPerElement]),
    );
    const walk = (axis: number, from: number, to: number): boolean => {
      const extent = Math.min(chunkShape[axis], shape[axis] - origin[axis]);
      const start = from + origin[axis] * fromSteps[axis];
      if (axis === shape.length - 1) return visit(start, to, extent * this.#wordsPerElement);
      for (let i = 0; i < extent; i++) {
        if (!walk(axis + 1, start + i * fromSteps[axis], to + i * toSteps[axis])) return false;
      }
      return true;
    };
    return walk(0, 0, 0);
  }
}
