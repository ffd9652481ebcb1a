// A tile is one job's share of an array: a box of whole output chunks, read from the input at once.
import { type ArrayNode, bytesPerValue, countValues } from "@scicodecs/containers";

/** For all threads together. */
const TILE_MEMORY_BYTES = 40 * 2 ** 20;
const USUAL_TILE_BYTES = 4 * 2 ** 20;
const TILES_PER_LANE = 4;
const ALL_THREADS_BYTES = 330e6;
const THREAD_BYTES = 40e6;
const BYTES_PER_STREAM = 100;
/** A read of this many neighbouring values from a plain file is worth its system call. */
const WORTHWHILE_RUN = 1024;
const WORTHWHILE_SAMPLES = 2 ** 19;

export interface NumericArray extends ArrayNode {
  dataType: NonNullable<ArrayNode["dataType"]>;
  fortranOrder?: boolean;
}

export function isNumeric(node: { kind: string }): node is NumericArray {
  return node.kind === "array" && (node as ArrayNode).dataType !== undefined;
}

/** A flacarray group's table of all its streams is held whole, by its writer and by each reader. */
export function mostThreadsFor({ codecs, shape }: NumericArray, writesGroup = false): number {
  if (!writesGroup && codecs[0]?.name !== "flacarray-group") return Number.POSITIVE_INFINITY;
  const threadBytes = THREAD_BYTES + BYTES_PER_STREAM * countValues(shape.slice(0, -1));
  return Math.max(1, Math.floor(ALL_THREADS_BYTES / threadBytes));
}

/** The smallest box that an array reads efficiently. */
export function grainOf({ chunks, shape, fortranOrder, codecs }: NumericArray): number[] {
  // A stream may not fit in memory, and a part of one can be read by itself.
  if (chunks && codecs[0]?.name === "flacarray-group") {
    return chunks.map((extent) => Math.min(extent, WORTHWHILE_SAMPLES));
  }
  const fastest = fortranOrder ? 0 : shape.length - 1;
  const grain = chunks ?? shape.map((_, axis) => (axis === fastest ? WORTHWHILE_RUN : 1));
  return grain.map((extent, axis) => Math.max(1, Math.min(extent, shape[axis])));
}

/** Multiplies a box's extents, from the last axis back, until they reach `wanted` or `mostValues`. */
function grown(box: number[], wanted: number[], mostValues: number): number[] {
  const result = [...box];
  for (let axis = box.length - 1; axis >= 0; axis--) {
    const room = Math.floor(mostValues / countValues(result));
    result[axis] *= Math.max(1, Math.min(room, Math.ceil(wanted[axis] / box[axis])));
  }
  return result;
}

/** How many values a tile should hold, so that each of `lanes` threads gets several. */
export function usualTileValues({ shape, dataType }: NumericArray, lanes: number): number {
  const share = countValues(shape) / (TILES_PER_LANE * lanes);
  return Math.min(USUAL_TILE_BYTES / bytesPerValue(dataType), Math.max(share, 2 ** 12));
}

/** A multiple of `unit` that covers the input's own chunks where memory allows. */
export function tileShape(
  source: NumericArray,
  unit: number[],
  lanes: number,
  threads = lanes,
): number[] {
  const mostBytes = Math.max(USUAL_TILE_BYTES, TILE_MEMORY_BYTES / Math.max(threads, 2));
  const covering = grown(unit, grainOf(source), mostBytes / bytesPerValue(source.dataType));
  return grown(covering, source.shape, usualTileValues(source, lanes));
}

/** About how many times each of the input's chunks is decoded. */
export function rereading(source: NumericArray, tile: number[]): number {
  if (!source.chunks) return 1;
  return countValues(grainOf(source).map((extent, axis) => Math.max(1, extent / tile[axis])));
}

/** A tile made of `block`s that follow one another in C order: whole along the last axes. */
export function consecutiveTile(shape: number[], block: number[], mostValues: number): number[] {
  const tile = grown(block, shape, mostValues);
  const cut = tile.findLastIndex((extent, axis) => extent < shape[axis]);
  return tile.map((extent, axis) => (axis < cut ? block[axis] : extent));
}
