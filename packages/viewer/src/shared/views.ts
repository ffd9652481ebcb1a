import { type ArrayInfo, type Layout, product, type View } from "./model.js";

/** A view that decodes no more than this many values opens whole. */
const WHOLE_BUDGET = 2 ** 25;
/** Any other opens on a corner that decodes about this many. */
const CORNER_BUDGET = 2 ** 22;
/** However small a chunk is, fetching it costs as much as decoding this many values. */
const LEAST_CHUNK_COST = 2 ** 12;
/** A last axis this short holds components, such as colours, and makes a poor picture. */
const MOST_COMPONENTS = 4;
/** Rows that are this many times longer than they are many are taken for streams. */
const STREAM_ASPECT = 256;

export function chunksTouched({ grain }: Layout, { region: { start, shape } }: View): number {
  const along = (extent: number, axis: number): number =>
    Math.ceil((start[axis] + shape[axis]) / extent) - Math.floor(start[axis] / extent);
  return product(grain.map(along));
}

function costOf(layout: Layout, view: View): number {
  return chunksTouched(layout, view) * Math.max(product(layout.grain), LEAST_CHUNK_COST);
}

/** The view with another range along one axis, moved and cut to lie inside the array. */
export function withRange(
  { shape }: Pick<Layout, "shape">,
  { axes, region }: View,
  axis: number,
  start: number,
  length: number,
): View {
  const extent = Math.min(Math.max(Math.round(length), 1), shape[axis]);
  const first = Math.min(Math.max(Math.round(start), 0), shape[axis] - extent);
  return {
    axes,
    region: { start: region.start.with(axis, first), shape: region.shape.with(axis, extent) },
  };
}

export function wholeView({ shape }: Layout, axes: number[], index: number[]): View {
  const region = {
    start: index.map((at, axis) => (axes.includes(axis) ? 0 : at)),
    shape: shape.map((extent, axis) => (axes.includes(axis) ? extent : 1)),
  };
  return { axes, region };
}

/** All of a plane or stream, or as much of its first corner as can be read at once. */
export function firstView(layout: Layout, axes: number[], index: number[]): View {
  let view = wholeView(layout, axes, index);
  if (costOf(layout, view) <= WHOLE_BUDGET) return view;
  while (costOf(layout, view) > CORNER_BUDGET) {
    const { shape } = view.region;
    const divisible = axes.filter((axis) => shape[axis] > layout.grain[axis]);
    const [axis] = divisible.sort((a, b) => shape[b] - shape[a]);
    if (axis === undefined) break;
    const chunks = Math.ceil(shape[axis] / layout.grain[axis]);
    view = withRange(layout, view, axis, 0, Math.floor(chunks / 2) * layout.grain[axis]);
  }
  return view;
}

/** The last `count` axes, passing over those too short to show anything. */
export function usualAxes(shape: number[], count: number): number[] {
  const longerThan = (least: number): number[] => [...shape.keys()].filter((a) => shape[a] > least);
  const axes = [MOST_COMPONENTS, 1].map(longerThan).find(({ length }) => length >= count);
  return (axes ?? [...shape.keys()]).slice(-count);
}

export function isTimestream({ shape, codecNames }: ArrayInfo): boolean {
  const [length, count] = shape.filter((extent) => extent > 1).reverse();
  if (count === undefined || length >= STREAM_ASPECT * count) return true;
  return codecNames.some((name) => name.startsWith("flac"));
}

/** Scales the ranges on screen about a point, given as a fraction of each. */
export function zoomed(layout: Layout, view: View, factor: number, about = [0.5, 0.5]): View {
  return view.axes.reduce((next, axis, i) => {
    const [start, length] = [view.region.start[axis], view.region.shape[axis]];
    const scaled = Math.max((factor > 1 ? Math.ceil : Math.floor)(length * factor), 2);
    return withRange(layout, next, axis, start + about[i] * (length - scaled), scaled);
  }, view);
}

/** Moves a quarter of the way across the screen. */
export function panned(layout: Layout, view: View, axis: number, direction: number): View {
  const length = view.region.shape[axis];
  const start = view.region.start[axis] + direction * Math.ceil(length / 4);
  return withRange(layout, view, axis, start, length);
}
