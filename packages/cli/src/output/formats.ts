import { extname } from "node:path";
import { Refusal } from "../errors.js";
import { writeHdf5 } from "./hdf5.js";
import { writeNpy, writeRaw, writeZfp } from "./lone-array.js";
import type { Writer } from "./writer.js";
import { writeZarr } from "./zarr.js";

export const WRITERS = {
  zarr: writeZarr,
  hdf5: writeHdf5,
  netcdf: writeHdf5,
  npy: writeNpy,
  zfp: writeZfp,
  raw: writeRaw,
} satisfies Record<string, Writer>;

export type OutputFormat = keyof typeof WRITERS;

const EXTENSIONS: Record<OutputFormat, RegExp> = {
  zarr: /^\.zarr$/,
  hdf5: /^\.(h5|hdf5?|he5)$/,
  netcdf: /^\.nc4?$/,
  npy: /^\.npy$/,
  zfp: /^\.zfp$/,
  raw: /^\.(raw|bin|dat)$/,
};

export function formatOf(name: string): OutputFormat {
  const extension = extname(name).toLowerCase();
  const found = Object.entries(EXTENSIONS).find(([, pattern]) => pattern.test(extension));
  if (found) return found[0] as OutputFormat;
  throw new Refusal(`${name}: end the name in .zarr, .h5, .nc, .npy, .zfp or .raw, or give --to`);
}

export function holdsTree(format: OutputFormat): boolean {
  return format === "zarr" || format === "hdf5" || format === "netcdf";
}
