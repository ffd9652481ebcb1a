// Zarr v3 arrays without a compressor, which FLAC streams have no use for. Any range of such a
// chunk can be fetched by itself.
import { coordinatesOf, countValues } from "@scicodecs/core/internal";
import type { ZarrNode } from "./node.js";

// Damaged metadata may claim any number of chunks. One that stays behind only takes space.
const MAX_CHUNKS_TO_DELETE = 2 ** 22;

export interface PlainArray {
  dataType: string;
  shape: number[];
  chunkShape: number[];
  attributes: object;
}

interface StoredMetadata {
  shape?: number[];
  chunk_grid?: { configuration?: { chunk_shape?: number[] } };
  chunk_key_encoding?: { name?: string; configuration?: { separator?: string } };
  codecs?: { name?: string }[];
}

export function plainMetadata({ dataType, shape, chunkShape, attributes }: PlainArray): string {
  const metadata = {
    zarr_format: 3,
    node_type: "array",
    shape,
    data_type: dataType,
    chunk_grid: { name: "regular", configuration: { chunk_shape: chunkShape } },
    // With "/", an array of fewer axes could not replace this one on disk: a folder would be in the way.
    chunk_key_encoding: { name: "default", configuration: { separator: "." } },
    codecs: [{ name: "bytes", configuration: { endian: "little" } }],
    fill_value: 0,
    attributes,
  };
  return JSON.stringify(metadata, null, 2);
}

async function metadataOf(array: ZarrNode): Promise<StoredMetadata | undefined> {
  const bytes = await array.store.get(array.key("zarr.json"));
  try {
    return bytes && JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    return undefined;
  }
}

function chunkName({ chunk_key_encoding: encoding }: StoredMetadata, at: number[]): string {
  const isDefault = encoding?.name !== "v2";
  const separator = encoding?.configuration?.separator ?? (isDefault ? "/" : ".");
  return (isDefault ? ["c", ...at] : at).join(separator === "." ? "." : "/") || "0";
}

/** The key of each chunk of an array with one axis, if its chunks are the bytes themselves. */
export async function plainChunkKeys(
  array: ZarrNode,
): Promise<((chunk: number) => `/${string}`) | undefined> {
  const metadata = await metadataOf(array);
  if (!metadata?.codecs?.every(({ name }) => name === "bytes")) return undefined;
  return (chunk) => array.key(chunkName(metadata, [chunk]));
}

/** Deletes a v3 array of any codecs: first its metadata, then its chunks. */
export async function deleteArray(array: ZarrNode): Promise<void> {
  const metadata = (await metadataOf(array)) ?? {};
  await array.delete("zarr.json");
  const chunkShape = metadata.chunk_grid?.configuration?.chunk_shape;
  if (!Array.isArray(metadata.shape) || !Array.isArray(chunkShape)) return;
  const grid = metadata.shape.map((extent, axis) => Math.ceil(extent / chunkShape[axis]));
  const count = Math.min(countValues(grid), MAX_CHUNKS_TO_DELETE);
  for (let at = 0; at < count; at++)
    await array.delete(chunkName(metadata, coordinatesOf(at, grid)));
}
