import { checkChoice, checkInteger, type Fields, invalidField } from "@scicodecs/core/internal";

/** The options of hdf5plugin's `Bitshuffle`. */
export interface BitshuffleOptions {
  /** The elements in a block, a multiple of 8. The default, 0, makes blocks of about 8 KiB. */
  nelems?: number;
  /** The compressor of each shuffled block. The default is "lz4". */
  cname?: "none" | "lz4" | "zstd";
  /** Zstandard's level, from 0 to 22. The default is 3, and so is 0. */
  clevel?: number;
}

export type Settings = Required<BitshuffleOptions>;

export const SETTING_KEYS = ["nelems", "cname", "clevel"];

export function checkBlockElements(value: unknown, field: string): number {
  const count = checkInteger(value ?? 0, field, 0, 2 ** 31 - 8);
  if (count % 8 === 0) return count;
  throw invalidField(field, "a multiple of 8", count);
}

export function checkWidth(itemsize: unknown): number {
  return checkInteger(itemsize, "itemsize", 1, 2 ** 31 - 1);
}

export function checkSettings({ nelems, cname, clevel }: Fields): Settings {
  return {
    nelems: checkBlockElements(nelems, "nelems"),
    cname: checkChoice(cname ?? "lz4", "cname", ["none", "lz4", "zstd"]),
    clevel: checkInteger(clevel ?? 3, "clevel", 0, 22),
  };
}
