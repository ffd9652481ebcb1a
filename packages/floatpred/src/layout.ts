import {
  checkChoice,
  countValues,
  type Fields,
  invalidField,
  show,
} from "@scicodecs/core/internal";

/** How values predict each other. The result holds neither option, so decoding needs the same. */
export interface FloatpredOptions {
  /** The axis that rows run along: the last, which is the default, or the one before it. */
  axis?: number;
  /** How many places back along that axis the predicting value lies. The default is 1. */
  dist?: 1 | 2 | 4;
}

export const KEYS = ["axis", "dist"];

export interface RowLayout {
  /** The values in a row. */
  count: number;
  /** The bytes in a value. */
  width: number;
  /** How far back in a row's planes the predicting byte lies. */
  step: number;
}

export function checkDistance(dist: unknown): 1 | 2 | 4 {
  return checkChoice(dist ?? 1, "dist", [1, 2, 4]);
}

export function layoutOf(fields: Fields, chunkShape: number[], width: number): RowLayout {
  const shape = chunkShape.length > 0 ? chunkShape : [1];
  const rank = shape.length;
  const choices = rank > 1 ? [-1, -2, rank - 1, rank - 2] : [-1, 0];
  const axis = (checkChoice(fields.axis ?? -1, "axis", choices) + rank) % rank;
  const dist = checkDistance(fields.dist);
  if (shape[axis] % dist !== 0) {
    throw invalidField("dist", `a divisor of axis ${axis} of shape ${show(shape)}`, dist);
  }
  const step = dist * countValues(shape.slice(axis + 1));
  return { count: countValues(shape.slice(axis)), width, step };
}
