// The errors for values that an encoder must refuse.
import {
  type CheckedArray,
  CodecError,
  coordinatesOf,
  type DataType,
  show,
} from "@scicodecs/core/internal";
import { blockSizeOf, streamBitsOf } from "../field.js";
import type { Slab } from "./slabs.js";

/** The kernel's `Fault`, from 1, and then what the stream layer finds itself. */
export const FAULTS = ["nonFinite", "tolerance", "floatOverflow", "wide", "unsigned"] as const;

export interface Fault {
  kind: (typeof FAULTS)[number];
  /** The value's index in the array. */
  index: number[];
  error?: number;
}

/** The index of a value that is counted block by block from the start of a slab. */
export function indexInBlocks(slab: Slab, position: number): number[] {
  const blockSize = blockSizeOf(slab.shape.length);
  const grid = slab.shape.map((extent) => Math.ceil(extent / 4));
  const block = coordinatesOf(Math.floor(position / blockSize), grid);
  const within = coordinatesOf(
    position % blockSize,
    grid.map(() => 4),
  );
  return slab.start.map((start, axis) => start + 4 * block[axis] + within[axis]);
}

function explain({ kind, error }: Fault, dataType: DataType, tolerance: number): string {
  const bits = streamBitsOf(dataType);
  switch (kind) {
    case "nonFinite":
      return (
        "cannot be held by lossy zfp; use reversible mode, or the zfp-masked or flac-array codec, " +
        "which keep NaN and infinities"
      );
    case "tolerance":
      return (
        `would come back off by ${error}, more than the tolerance of ${tolerance}, because zfp ` +
        `codes ${dataType} in ${bits} bits counted from the largest value in a block; use a larger ` +
        "tolerance or reversible mode, or zfp-masked if a fill value is near it"
      );
    case "floatOverflow":
      return (
        `would not come back finite: its block is too near the largest ${dataType} for the bits kept; ` +
        "use reversible mode, keep more bits, or scale the values down"
      );
    case "wide":
      return (
        `would come back off by ${error}, because lossy zfp overflows on its block, which has ` +
        `integers beyond ±2^${bits - 2}; use reversible mode${bits === 32 ? " or int64" : ""}`
      );
    case "unsigned":
      return (
        `is above 2^${bits - 1} - 1, and zfp stores ${dataType} as int${bits}; ` +
        `use ${bits === 32 ? "int64, or " : ""}a signed view of the data in reversible mode`
      );
  }
}

/** `origin` is where the array lies in a larger one, whose index the message then gives. */
export function faultError(
  array: CheckedArray,
  fault: Fault,
  tolerance: number,
  origin: readonly number[] = [],
): CodecError {
  const { data, dataType, stride } = array;
  const value = data[fault.index.reduce((sum, index, axis) => sum + index * stride[axis], 0)];
  const index = fault.index.map((at, axis) => at + (origin[axis] ?? 0));
  return new CodecError(
    "unsupported_data",
    `the value ${value} at index ${show(index)} ${explain(fault, dataType, tolerance)}`,
  );
}
