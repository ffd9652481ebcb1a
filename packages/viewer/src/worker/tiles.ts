// A view is read in tiles: boxes of whole chunks, small enough to be dropped or cached one by one.
import { type ArrayNode, cellWithin, type Region, wholeRegion } from "@scicodecs/containers";
import { type Layout, product, type View } from "../shared/model.js";

const STREAM_RUN = 2 ** 19;
const PLAIN_RUN = 2 ** 14;
const TILE_VALUES = 2 ** 16;
const MOST_CHUNKS_IN_TILE = 64;
/** Of a larger tile, only the part on screen is kept. */
const LARGEST_WHOLE_TILE = 2 ** 23;

export function isFlacGroup({ codecs }: ArrayNode): boolean {
  return codecs[0]?.name === "flacarray-group";
}

/** An array's chunks. A stream, or an array without chunks, can be read in runs of any length. */
export function grainOf(node: ArrayNode): number[] {
  const { shape, chunks } = node;
  const run = isFlacGroup(node) ? STREAM_RUN : PLAIN_RUN;
  const runs = shape.map((_, axis) => Math.floor(run / product(shape.slice(axis + 1))));
  const wanted = isFlacGroup(node) ? shape.map(() => 1).with(-1, run) : (chunks ?? runs);
  return wanted.map((extent, axis) => Math.max(Math.min(extent, shape[axis]), 1));
}

/** Joins small chunks, but not beyond the view, nor where the picture would pass over some. */
function tileShape({ grain }: Layout, { axes, region }: View, strides: number[]): number[] {
  const tile = [...grain];
  const most = Math.min(TILE_VALUES, MOST_CHUNKS_IN_TILE * product(grain));
  while (2 * product(tile) <= most) {
    const [axis] = axes
      .filter((at, i) => strides[i] <= grain[at] && 2 * tile[at] <= region.shape[at])
      .sort((a, b) => tile[a] - tile[b]);
    if (axis === undefined) break;
    tile[axis] *= 2;
  }
  return tile;
}

/** Along one axis, the tiles that hold every `stride`th value of a range. */
function tilesAlong(start: number, length: number, stride: number, extent: number) {
  const first = Math.floor(start / extent);
  const samples = Math.ceil(length / stride);
  const holding = (sample: number): number => Math.floor((start + sample * stride) / extent);
  if (stride > extent) return { count: samples, at: holding };
  return { count: holding(samples - 1) - first + 1, at: (n: number) => first + n };
}

export interface Tiling {
  count: number;
  at(index: number): Region;
}

/** The tiles that hold a view's values, taken `strides` apart along its axes. */
export function tilingOf(layout: Layout, view: View, strides: number[]): Tiling {
  const { axes, region } = view;
  const tile = tileShape(layout, view, strides);
  const bounds = product(tile) > LARGEST_WHOLE_TILE ? region : wholeRegion(layout.shape);
  const runs = tile.map((extent, axis) =>
    tilesAlong(region.start[axis], region.shape[axis], strides[axes.indexOf(axis)] ?? 1, extent),
  );
  const counts = runs.map(({ count }) => count);
  return {
    count: product(counts),
    at(index) {
      const coordinates = runs.map(({ count, at }, axis) =>
        at(Math.floor(index / product(counts.slice(axis + 1))) % count),
      );
      return cellWithin(bounds, tile, coordinates);
    },
  };
}
