// How tiles become the cells of a picture. Values are copied, never computed.
import { newArray, type Region } from "@scicodecs/containers";
import type { DataType, StridedArray } from "scicodecs";
import {
  HAS_MISSING,
  HAS_VALUE,
  type Picture,
  product,
  READ,
  type Value,
  type View,
} from "../shared/model.js";

/** Up to this many samples a pixel, a line goes through every one. */
const DENSEST_LINE = 4;

export interface Reducer {
  picture: Picture;
  /** How far apart the values that it needs are, along each axis of the view. */
  strides: number[];
  add(tile: Region, values: StridedArray): void;
}

type Cells = Record<number, Value>;

function emptyPicture(view: View, steps: number[], dataType: DataType): Picture {
  const size = view.axes.map((axis, i) => Math.ceil(view.region.shape[axis] / steps[i]));
  const low = newArray(dataType, size).data;
  const high = size.length === 1 ? newArray(dataType, size).data : low;
  return { view, steps, size, low, high, states: new Uint8Array(product(size)) };
}

/** Where the view's first value would be in a tile's data. It may lie outside. */
function originIn(tile: Region, { stride }: StridedArray, { region }: View): number {
  return stride.reduce(
    (sum, step, axis) => sum + step * (region.start[axis] - tile.start[axis]),
    0,
  );
}

/** The part of a tile that is on screen along an axis, counted from the view's start. */
function overlap(tile: Region, { region }: View, axis: number): [first: number, end: number] {
  const first = tile.start[axis] - region.start[axis];
  return [Math.max(first, 0), Math.min(first + tile.shape[axis], region.shape[axis])];
}

function isMissing(value: Value, missing: Value[]): boolean {
  if (typeof value === "number" && !Number.isFinite(value)) return true;
  return missing.length > 0 && missing.includes(value);
}

function sampler(picture: Picture, missing: Value[]): Reducer {
  const { view, steps, size, states } = picture;
  const cells = picture.low as Cells;
  const add: Reducer["add"] = (tile, values) => {
    const origin = originIn(tile, values, view);
    const [down, across] = view.axes.map((axis, i) => values.stride[axis] * steps[i]);
    const [rows, columns] = view.axes.map((axis, i) =>
      overlap(tile, view, axis).map((at) => Math.ceil(at / steps[i])),
    );
    for (let row = rows[0]; row < rows[1]; row++) {
      for (let column = columns[0]; column < columns[1]; column++) {
        const value = values.data[origin + row * down + column * across];
        const cell = row * size[1] + column;
        cells[cell] = value;
        states[cell] = READ | (isMissing(value, missing) ? HAS_MISSING : HAS_VALUE);
      }
    }
  };
  return { picture, strides: steps, add };
}

function envelope(picture: Picture, missing: Value[]): Reducer {
  const { view, states } = picture;
  const [[axis], [step]] = [view.axes, picture.steps];
  const [lows, highs] = [picture.low as Cells, picture.high as Cells];
  const seen = new Float64Array(states.length);

  const add: Reducer["add"] = (tile, values) => {
    const { data } = values;
    const [origin, stride] = [originIn(tile, values, view), values.stride[axis]];
    const [first, end] = overlap(tile, view, axis);
    for (let cell = Math.floor(first / step); cell * step < end; cell++) {
      const [from, to] = [Math.max(cell * step, first), Math.min((cell + 1) * step, end)];
      let [state, low, high] = [states[cell], lows[cell], highs[cell]];
      for (let left = to - from, at = origin + from * stride; left > 0; left--, at += stride) {
        const value = data[at];
        if (isMissing(value, missing)) {
          if (!(state & HAS_VALUE)) low = high = value;
          state |= HAS_MISSING;
        } else if (!(state & HAS_VALUE)) {
          low = high = value;
          state |= HAS_VALUE;
        } else if (value < low) low = value;
        else if (value > high) high = value;
      }
      seen[cell] += Math.max(to - from, 0);
      const isWhole = seen[cell] === Math.min(step, view.region.shape[axis] - cell * step);
      [states[cell], lows[cell], highs[cell]] = [state | (isWhole ? READ : 0), low, high];
    }
  };
  return { picture, strides: [1], add };
}

/** `pixels` is the room on screen along each axis of the view. */
export function reducerFor(
  view: View,
  pixels: number[],
  dataType: DataType,
  missing: Value[],
): Reducer {
  const steps = view.axes.map((axis, i) => Math.ceil(view.region.shape[axis] / pixels[i]));
  if (steps.length === 2) return sampler(emptyPicture(view, steps, dataType), missing);
  return envelope(emptyPicture(view, steps[0] > DENSEST_LINE ? steps : [1], dataType), missing);
}
