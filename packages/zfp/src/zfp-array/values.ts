// A block is coded long after a value is set, so what the encoder would refuse is found out here.
import {
  allocate,
  bytesPerValue,
  type CheckedArray,
  CodecError,
  contiguousStride,
  type DataType,
  isFloatType,
  isUnsignedType,
  show,
  type TypedArray,
} from "@scicodecs/core/internal";
import { encodeBlocks } from "../stream/encode.js";
import type { Slots } from "./block-cache.js";
import type { BlockStore } from "./block-store.js";
import type { Box } from "./grid.js";

/** Makes the check that turns a caller's value into one that the type holds, or refuses it. */
export function valueCheck(dataType: DataType): (value: unknown) => number | bigint {
  const refuse = (value: unknown, expected: string): never => {
    const message = `a value of this ${dataType} array must be ${expected}, not ${show(value)}`;
    throw new CodecError("unsupported_data", message);
  };
  if (isFloatType(dataType)) {
    const rounded = allocate(dataType, 1);
    return (value) => {
      if (typeof value !== "number") return refuse(value, "a number");
      rounded[0] = value;
      const overflows = Number.isFinite(value) && !Number.isFinite(rounded[0]);
      return overflows ? refuse(value, "within the range of that type") : rounded[0];
    };
  }
  const bits = 8 * bytesPerValue(dataType);
  const least = isUnsignedType(dataType) ? 0 : -(2 ** (bits - 1));
  const beyond = least + 2 ** bits;
  const range = `from ${BigInt(least)} to ${BigInt(beyond) - 1n}`;
  return (value) => {
    const integer = value as number | bigint;
    const isExact = typeof value === "bigint" || Number.isSafeInteger(value);
    if (isExact && integer >= least && integer < beyond) {
      return bits === 64 ? BigInt(integer) : Number(integer);
    }
    return refuse(value, bits === 64 ? `a bigint or safe integer ${range}` : `an integer ${range}`);
  };
}

/** A block's place in the grid, and its values without their padding. */
export function blockAsArray(
  { grid, dataType }: BlockStore,
  block: number,
  data: TypedArray,
): [Box, CheckedArray] {
  const start = grid.shape.map((_, axis) => grid.originAlong(block, axis) / 4);
  const box = { start, shape: start.map(() => 1) };
  const shape = [...grid.valuesOf(box).shape];
  return [box, { data, dataType, shape, stride: contiguousStride(grid.stackShape(1)) }];
}

/** Throws what coding a block would throw. Returns whether its values are all of safe magnitude. */
export function checkBlock(store: BlockStore, block: number, slots: Slots, slot: number): boolean {
  const { grid, params, safeMagnitude: safe } = store;
  const { values } = slots;
  const end = (slot + 1) * grid.blockSize;
  let at = slot * grid.blockSize;
  while (at < end && values[at] < safe && values[at] > -safe) at++;
  if (at === end) return true;

  const [box, array] = blockAsArray(store, block, slots.view(slot));
  encodeBlocks(array, params, { origin: grid.valuesOf(box).start });
  return false;
}
