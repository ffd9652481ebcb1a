import type { DataType, TypedArray } from "@scicodecs/core";
import { allocate, outputArray } from "@scicodecs/core/internal";
import type { Selection } from "./selection.js";

/** The result of a selection, filled one stream at a time. */
export class ResultRows {
  readonly data: TypedArray;
  readonly #width: number;
  readonly #step: number;
  /** The whole range of one stream, when only some of its samples are wanted. */
  readonly #range?: TypedArray;

  constructor(dataType: DataType, { streams, length, step }: Selection, out?: unknown) {
    this.#step = step;
    this.#width = Math.ceil(length / Math.abs(step));
    this.data = outputArray(out, dataType, streams.length * this.#width);
    if (step !== 1) this.#range = allocate(dataType, length);
  }

  /** `decode` is given the place for every sample of the selection's range. */
  fill<Result>(row: number, decode: (samples: TypedArray) => Result): Result {
    const target = this.data.subarray(row * this.#width, (row + 1) * this.#width);
    const range = this.#range;
    const result = decode(range ?? target);
    if (!range) return result;
    const first = this.#step > 0 ? 0 : range.length - 1;
    for (let i = 0; i < target.length; i++) target[i] = range[first + i * this.#step];
    return result;
  }
}
