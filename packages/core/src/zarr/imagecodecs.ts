import type { ChunkSpec } from "../codec.js";
import type { DataType } from "../data-types.js";
import { CodecError, show } from "../errors.js";
import { countValues } from "../nd-array.js";

/** imagecodecs encodes such a v2 chunk by its indices, and decodes it as if by its memory. */
export function refuseFortranOrder(
  name: string,
  chunk: Pick<ChunkSpec, "shape" | "fortranOrder"> & { first?: boolean },
): void {
  if (!chunk.fortranOrder || chunk.first === false) return;
  if (chunk.shape.filter((extent) => extent > 1).length < 2) return;
  throw new CodecError(
    "unsupported_data",
    `${name} scrambles an array of order "F", also in Python; write it again with order "C"`,
  );
}

/** imagecodecs' image codecs refuse such a v2 array, or swap its bytes one way only. */
export function refuseBigEndian(name: string, { bigEndian, dataType }: ChunkSpec): void {
  if (!bigEndian || dataType.endsWith("int8")) return;
  throw new CodecError(
    "unsupported_data",
    `${name} garbles a big-endian array, also in Python; write it again as little-endian`,
  );
}

/** Checks an image's header against its chunk, before anything is allocated for it. */
export function checkImageFits(
  name: string,
  dataType: DataType,
  shape: number[],
  chunk: ChunkSpec,
): void {
  if (dataType === chunk.dataType && countValues(shape) === countValues(chunk.shape)) return;
  throw new CodecError(
    "corrupt_data",
    `the ${name} chunk holds ${show(shape)} ${dataType} values, ` +
      `but the array's metadata says ${show(chunk.shape)} ${chunk.dataType} values`,
  );
}
