import { isLossy } from "@scicodecs/containers";
import { FlacArray } from "scicodecs";
import type { Copier } from "../convert/copier.js";
import type { Notes } from "../convert/notes.js";
import type { ArrayPlan, Item } from "../convert/plan.js";
import { consecutiveTile, usualTileValues } from "../work/tiles.js";

export interface WriteContext {
  /** The file or folder to create. */
  path: string;
  copier: Copier;
  notes: Notes;
  checksum: boolean;
  /** Whether an HDF5 file should follow netCDF's conventions. */
  isNetcdf: boolean;
}

export type Writer = (items: Item[], context: WriteContext) => Promise<void>;

/** The end of the refusal for a missing value, if the plan's codec cannot hold one. */
export function ifMissing({ codec, settings, target }: ArrayPlan): string | undefined {
  if (codec.keepsMissing || !isLossy(settings)) return undefined;
  if (codec.writesGroup)
    return "cannot go into a flacarray group; use --codec flac-array, which keeps missing values";
  const remedy =
    target.container === "zarr"
      ? "use --codec zfp-masked"
      : "write to .zarr with --codec zfp-masked, or to .h5 with --codec flac-array";
  return `would not survive lossy ${codec.name}; to keep missing values, ${remedy}`;
}

/** An array's streams, a batch at a time, for `writeFlacArray`. */
export async function* flacBatches(
  plan: ArrayPlan,
  { copier, notes }: WriteContext,
): AsyncGenerator<FlacArray> {
  const { source, settings } = plan;
  if (source.dimensionNames)
    notes.lost(source.path, "dimension names, which a flacarray group lacks");
  const stream = source.shape.map((extent, axis) =>
    axis === source.shape.length - 1 ? extent : 1,
  );
  const tile = consecutiveTile(source.shape, stream, usualTileValues(source, copier.lanes));
  const recipe = { encoding: { kind: "flacarray", settings } as const, ifMissing: ifMissing(plan) };
  for await (const { bytes } of copier.pieces(plan, tile, recipe)) yield FlacArray.fromBytes(bytes);
}
