import {
  filterArguments,
  type Hdf5Filter,
  type Hdf5FilterArguments,
} from "@scicodecs/core/internal";
import { blockBytesOf, type Lz4Options } from "../options.js";

export const LZ4_FILTER_ID = 32004;

export async function loadFilter(): Promise<Hdf5Filter> {
  return (await import("./filter.js")).filter;
}

/** The arguments of `create_dataset` that choose LZ4. */
export function lz4Filter(options?: Lz4Options): Hdf5FilterArguments {
  return filterArguments(LZ4_FILTER_ID, [blockBytesOf(options, "lz4Filter")]);
}
