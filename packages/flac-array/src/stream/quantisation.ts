// Floats are stored as integers, and come back as `offset + step × integer`, where the step is
// `1 / gain` and each operation rounds to the float's own type.
import { CodecError } from "@scicodecs/core/internal";
import { Layout } from "./kernel-codes.js";
import { isFloatLayout } from "./layouts.js";

/** Both numbers are exact in the stream's float type. */
export interface Quantisation {
  offset: number;
  /** The inverse of the quantum. */
  gain: number;
}

/** A quantisation as the kernels apply it. */
export interface Grid {
  offset: number;
  step: number;
}

export function stepOf(gain: number, isSingle: boolean): number {
  return isSingle ? Math.fround(1 / gain) : 1 / gain;
}

export function gridOf(layout: Layout, quantisation: Quantisation | undefined): Grid {
  if (!isFloatLayout(layout)) return { offset: 0, step: 1 };
  if (!quantisation) throw new CodecError("invalid_config", "a stream of floats needs its quantum");
  const { offset, gain } = quantisation;
  return { offset, step: stepOf(gain, layout === Layout.Float32) };
}
