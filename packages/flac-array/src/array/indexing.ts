import type { StridedArray, TypedArray } from "@scicodecs/core";
import { checkInteger, checkOptions, invalidField } from "@scicodecs/core/internal";
import { type Selection, selectedValues } from "./selection.js";

export type Indexed = StridedArray | number | bigint;

interface AxisRange {
  first: number;
  step: number;
  count: number;
  /** An integer index leaves no axis in the result. */
  dropped?: boolean;
}

function sliceRange(slice: unknown, extent: number, field: string): AxisRange {
  const fields = checkOptions(slice, field, ["start", "stop", "step"]);
  const [start, stop, step = 1] = ["start", "stop", "step"].map((key) => {
    const value = fields[key] ?? undefined;
    if (value === undefined || Number.isSafeInteger(value)) return value as number | undefined;
    throw invalidField(`${field}.${key}`, "an integer or null", value);
  });
  if (step === 0) throw invalidField(`${field}.step`, "a step in either direction", step);
  const [low, high] = step > 0 ? [0, extent] : [-1, extent - 1];
  const clamp = (bound: number): number =>
    Math.min(Math.max(bound < 0 ? bound + extent : bound, low), high);
  const first = start === undefined ? (step > 0 ? low : high) : clamp(start);
  const end = stop === undefined ? (step > 0 ? high : low) : clamp(stop);
  return { first, step, count: Math.max(0, Math.ceil((end - first) / step)) };
}

function axisRange(index: unknown, extent: number, field: string): AxisRange {
  if (typeof index === "number") {
    const first = checkInteger(index, field, -extent, extent - 1);
    return { first: first < 0 ? first + extent : first, step: 1, count: 1, dropped: true };
  }
  const isList = Array.isArray(index) || ArrayBuffer.isView(index);
  if (index === undefined || (typeof index === "object" && !isList)) {
    return sliceRange(index, extent, field);
  }
  throw invalidField(field, "an integer, a slice or null", index);
}

function streamsIn(ranges: AxisRange[], shape: number[]): number[] {
  let streams = [0];
  ranges.forEach(({ first, step, count }, axis) => {
    streams = streams.flatMap((outer) =>
      Array.from({ length: count }, (_, i) => outer * shape[axis] + first + i * step),
    );
  });
  return streams;
}

/** The streams that NumPy-style indices cross, each from its first wanted sample to its last. */
export function checkIndices(indices: unknown, arrayShape: number[]): Selection {
  const given = indices ?? [];
  if (!Array.isArray(given) || given.length > arrayShape.length) {
    throw invalidField("the selection", `an array of at most ${arrayShape.length} indices`, given);
  }
  const ranges = arrayShape.map((extent, axis) =>
    axisRange(given[axis], extent, `selection[${axis}]`),
  );
  const shape = ranges.filter((range) => !range.dropped).map((range) => range.count);
  if (shape.includes(0)) return { streams: [], start: 0, length: 0, step: 1, shape };
  const { first, step, count } = ranges[ranges.length - 1];
  return {
    streams: streamsIn(ranges.slice(0, -1), arrayShape),
    start: Math.min(first, first + (count - 1) * step),
    length: (count - 1) * Math.abs(step) + 1,
    step,
    shape,
  };
}

/** An integer for every axis gives the value itself. */
export function indexedValues(selection: Selection, data: TypedArray): Indexed {
  return selection.shape.length === 0 ? data[0] : selectedValues(selection, data);
}
