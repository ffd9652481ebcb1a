import {
  bytesPerValue,
  countValues,
  type DataType,
  handOver,
  type TypedArray,
  valuesOf,
} from "@scicodecs/core/internal";

/** Buffers that go to a worker and come back, since new memory costs more to touch than to fill. */
export class Carriers {
  readonly #idle: Uint8Array[] = [];

  constructor(private readonly byteLength: number) {}

  take(): Uint8Array {
    return handOver(this.#idle.pop() ?? new Uint8Array(this.byteLength));
  }

  giveBack(carrier: Uint8Array): void {
    this.#idle.push(carrier);
  }
}

interface Contents {
  dataType: DataType;
  shape: readonly number[];
}

export function byteLengthOf({ dataType, shape }: Contents): number {
  return countValues(shape) * bytesPerValue(dataType);
}

/** The values at the start of a carrier. */
export function valuesIn(carrier: Uint8Array, contents: Contents): TypedArray {
  return valuesOf(carrier.subarray(0, byteLengthOf(contents)), contents.dataType);
}
