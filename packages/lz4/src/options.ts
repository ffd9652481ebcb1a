import { checkInteger, checkOptions } from "@scicodecs/core/internal";

/** The options of hdf5plugin's `LZ4`. */
export interface Lz4Options {
  /** The bytes in a block, up to 2113929216. The default, 0, is a mebibyte. */
  nbytes?: number;
}

export function checkBlockBytes(value: unknown, field: string): number {
  return checkInteger(value ?? 0, field, 0, 0x7e000000);
}

export function blockBytesOf(options: unknown, caller: string): number {
  const { nbytes } = checkOptions(options, `the options of ${caller}`, ["nbytes"]);
  return checkBlockBytes(nbytes, "nbytes");
}
