import { checkInteger, checkOptions } from "@scicodecs/core/internal";

/** The options of hdf5plugin's `Zstd`. */
export interface ZstdOptions {
  /** From -131072, the fastest, to 22, the smallest. The default is 3, and so is 0. */
  clevel?: number;
}

export function checkLevel(clevel: unknown): number {
  return checkInteger(clevel ?? 3, "clevel", -131072, 22);
}

export function levelOf(options: unknown, caller: string): number {
  return checkLevel(checkOptions(options, `the options of ${caller}`, ["clevel"]).clevel);
}
