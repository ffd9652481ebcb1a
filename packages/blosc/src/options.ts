import { checkChoice, checkInteger, type Fields } from "@scicodecs/core/internal";

/** The options of hdf5plugin's `Blosc`, with the compressors that can be written. */
export interface BloscOptions {
  /** The default is "lz4". */
  cname?: "lz4" | "zstd";
  /** From 0, which only stores, to 9. The default is 5. */
  clevel?: number;
  /** 0 for none, 1 to shuffle bytes, or 2 to shuffle bits. The default is 1. */
  shuffle?: 0 | 1 | 2;
}

export type Settings = Required<BloscOptions>;

export const SETTING_KEYS = ["cname", "clevel", "shuffle"];

export function checkSettings({ cname, clevel, shuffle }: Fields): Settings {
  return {
    cname: checkChoice(cname ?? "lz4", "to write Blosc, cname", ["lz4", "zstd"]),
    clevel: checkInteger(clevel ?? 5, "clevel", 0, 9),
    shuffle: checkChoice(shuffle ?? 1, "shuffle", [0, 1, 2]),
  };
}
