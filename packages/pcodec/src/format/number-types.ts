import {
  bytesPerValue,
  type DataType,
  isFloatType,
  isUnsignedType,
} from "@scicodecs/core/internal";

/** Indexed by the byte that names them in a stream. 0 ends the stream. */
export const TYPE_OF_BYTE: readonly (DataType | undefined)[] = [
  undefined,
  "uint32",
  "uint64",
  "int32",
  "int64",
  "float32",
  "float64",
  "uint16",
  "int16",
  "float16",
  "uint8",
  "int8",
];

export function bitsPerValue(dataType: DataType): number {
  return 8 * bytesPerValue(dataType);
}

export function fractionBits(dataType: DataType): number {
  return dataType === "float64" ? 52 : dataType === "float32" ? 23 : 10;
}

/** As kernel/numbers.ts numbers them. */
export function kindOf(dataType: DataType): number {
  return isFloatType(dataType) ? 2 : isUnsignedType(dataType) ? 0 : 1;
}

export function middleOf(width: number): bigint {
  return 1n << BigInt(width - 1);
}

/** Whether a latent stands for a float that is neither zero, infinite nor NaN. */
export function isUsableBase(latent: bigint, dataType: DataType): boolean {
  const middle = middleOf(bitsPerValue(dataType));
  const magnitude = latent >= middle ? latent - middle : middle - 1n - latent;
  return magnitude > 0n && magnitude < middle - (1n << BigInt(fractionBits(dataType)));
}
