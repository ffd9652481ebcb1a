// The data type that the caller wants, and the range of samples that it can hold.
import { Layout } from "../../src/stream/kernel-codes";
import { MAX_BLOCK_SIZE } from "../common/format";
import { bitDepth, channels } from "./frame-header";
import { MAX_SUBFRAMES } from "./subframe";

/** Enough for a batch: no layout has more than four bytes for each of its subframes' samples. */
export const OUTPUT = memory.data(MAX_SUBFRAMES * MAX_BLOCK_SIZE * 4 + 64, 64);

export let layout = Layout.Int32;
export let offset: f64 = 0;
export let step: f64 = 0;
export let valueBytes: i32 = 0;
export let lowest: f64 = 0;
export let highest: f64 = 0;

/** A float is `offset + step × integer`. The stream must be open. */
export function setOutput(newLayout: Layout, newOffset: f64, newStep: f64): void {
  layout = newLayout;
  offset = newOffset;
  step = newStep;
  if (layout <= Layout.Uint16) valueBytes = layout <= Layout.Uint8 ? 1 : 2;
  else valueBytes = layout <= Layout.Float32 ? 4 : 8;
  const isUnsigned = layout === Layout.Uint8 || layout === Layout.Uint16;
  const magnitudeBits = min(bitDepth - 1, valueBytes * 8 - (isUnsigned ? 0 : 1));
  highest = <f64>(((<i64>1) << magnitudeBits) - 1);
  lowest = isUnsigned ? 0 : -highest - 1;
}

/** The bytes that one sample of every channel becomes. */
export function outputStride(): i32 {
  return layout >= Layout.Int64 ? 8 : valueBytes * channels;
}

/** Repeats the last sample, so that whole vectors hold nothing but this block's samples. */
export function padPlane(plane: usize, count: i32): void {
  const end = plane + count * 8;
  const last = v128.load64_splat(end - 8);
  v128.store(end, last);
  v128.store(end, last, 16);
}

export function isInRange(least: v128, most: v128): bool {
  const isAbove = f64x2.ge(least, f64x2.splat(lowest));
  return i64x2.all_true(v128.and(isAbove, f64x2.le(most, f64x2.splat(highest))));
}
