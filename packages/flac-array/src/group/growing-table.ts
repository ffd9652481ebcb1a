import { allocate, CodecError, sameShape, show } from "@scicodecs/core/internal";
import {
  type StreamDataType,
  type StreamSet,
  type StreamTable,
  streamCountOf,
  streamLengthOf,
  streamTableOf,
  totalBytes,
} from "@scicodecs/format/internal";

type Column = Float32Array | Float64Array;

/** Doubles a column when it is full, so that many small batches cost linear time. */
function extended(column: Column | undefined, used: number, values: Column): Column {
  let target = column ?? values.slice(0, 0);
  if (used + values.length > target.length) {
    const dataType = values instanceof Float32Array ? "float32" : "float64";
    target = allocate(dataType, Math.max(used + values.length, 2 * used));
    target.set(column ?? []);
  }
  target.set(values, used);
  return target;
}

/** The shape and the stream table of an array that arrives in batches. */
export class GrowingTable {
  readonly dataType: StreamDataType;
  readonly #columns: Partial<Record<keyof StreamTable, Column>> = {};
  /** All axes but the first, which every batch must share unless a shape was given. */
  readonly #innerShape: number[];
  #batches = 0;
  #rows = 0;
  #streams = 0;
  #bytes = 0;

  constructor(
    first: StreamSet,
    private readonly givenShape: number[] | undefined,
  ) {
    this.dataType = first.dataType;
    this.#innerShape = innerShapeOf(givenShape ?? first.shape);
  }

  get rank(): number {
    return this.givenShape?.length ?? this.#innerShape.length + 1;
  }

  add(batch: StreamSet): void {
    this.#check(batch);
    for (const [name, values] of Object.entries(streamTableOf(batch, this.#bytes))) {
      const key = name as keyof StreamTable;
      this.#columns[key] = extended(this.#columns[key], this.#streams, values);
    }
    this.#batches++;
    this.#rows += batch.shape.length > 1 ? batch.shape[0] : 1;
    this.#streams += batch.streams.length;
    this.#bytes += totalBytes(batch.streams);
  }

  finish(): { shape: number[]; table: StreamTable } {
    const shape = this.givenShape ?? [this.#rows, ...this.#innerShape];
    if (streamCountOf(shape) !== this.#streams) throw this.#wrongCount(shape, `${this.#streams}`);
    const columns = Object.entries(this.#columns).map(([name, values]) => [
      name,
      values.subarray(0, this.#streams),
    ]);
    return { shape, table: Object.fromEntries(columns) };
  }

  #check({ dataType, shape, streams }: StreamSet): void {
    const { givenShape } = this;
    const fits = givenShape
      ? streamLengthOf(shape) === streamLengthOf(givenShape)
      : sameShape(innerShapeOf(shape), this.#innerShape);
    if (!fits || dataType !== this.dataType) {
      const wanted = givenShape ? [streamLengthOf(givenShape)] : this.#innerShape;
      throw new CodecError(
        "invalid_config",
        `batch ${this.#batches} is ${dataType} of shape ${show(shape)}, ` +
          `but must be ${this.dataType} with a shape that ends in ${show(wanted)}`,
      );
    }
    const count = this.#streams + streams.length;
    if (givenShape && count > streamCountOf(givenShape)) {
      throw this.#wrongCount(givenShape, `${count} or more`);
    }
  }

  #wrongCount(shape: number[], given: string): CodecError {
    return new CodecError(
      "invalid_config",
      `shape ${show(shape)} has ${streamCountOf(shape)} streams, but ${given} were given`,
    );
  }
}

function innerShapeOf(shape: number[]): number[] {
  return shape.length > 1 ? shape.slice(1) : shape;
}
