// From planes of doubles to the caller's data type, checking the range and dequantising on the way.
import { Layout } from "../../src/stream/kernel-codes";
import { MAX_BLOCK_SIZE } from "../common/format";
import { TWO_TO_32, toIntegers } from "../common/lanes";
import { bitDepth, channels } from "./frame-header";
import { MAX_SUBFRAMES } from "./subframe";

/** Enough for a batch: no layout has more than four bytes for each of its subframes' samples. */
export const OUTPUT = memory.data(MAX_SUBFRAMES * MAX_BLOCK_SIZE * 4 + 64, 64);

let layout = Layout.Int32;
let valueBytes: i32 = 0;
let lowest: f64 = 0;
let highest: f64 = 0;
let offset: f64 = 0;
let step: f64 = 0;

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
function padPlane(plane: usize, count: i32): void {
  const end = plane + count * 8;
  const last = v128.load64_splat(end - 8);
  v128.store(end, last);
  v128.store(end, last, 16);
}

function isInRange(least: v128, most: v128, floor: f64): bool {
  const isAbove = f64x2.ge(least, f64x2.splat(floor));
  return i64x2.all_true(v128.and(isAbove, f64x2.le(most, f64x2.splat(highest))));
}

/** Stores four samples of one channel as values of type `T`. */
function storeValues<T>(target: usize, a: v128, b: v128, offsets: v128, steps: v128): void {
  if (isFloat<T>() && sizeof<T>() === 8) {
    v128.store(target, f64x2.add(offsets, f64x2.mul(steps, a)));
    v128.store(target, f64x2.add(offsets, f64x2.mul(steps, b)), 16);
    return;
  }
  const integers = inline.always(toIntegers(a, b));
  if (isFloat<T>()) {
    v128.store(target, f32x4.add(offsets, f32x4.mul(steps, f32x4.convert_i32x4_s(integers))));
  } else if (sizeof<T>() === 8) {
    v128.store(target, i64x2.extend_low_i32x4_s(integers));
    v128.store(target, i64x2.extend_high_i32x4_s(integers), 16);
  } else if (sizeof<T>() === 4) {
    v128.store(target, integers);
  } else if (sizeof<T>() === 2) {
    v128.store64_lane(target, v128.shuffle<i16>(integers, integers, 0, 2, 4, 6, 0, 2, 4, 6), 0);
  } else {
    v128.store32_lane(target, i8x16.swizzle(integers, i32x4.splat(0x0c080400)), 0);
  }
}

function writeChannel<T>(target: usize, plane: usize, count: i32, floor: f64): bool {
  padPlane(plane, count);
  const offsets = sizeof<T>() === 4 ? f32x4.splat(<f32>offset) : f64x2.splat(offset);
  const steps = sizeof<T>() === 4 ? f32x4.splat(<f32>step) : f64x2.splat(step);
  let least = f64x2.splat(0);
  let most = least;
  let i = 0;
  do {
    const a = v128.load(plane + i * 8);
    const b = v128.load(plane + i * 8, 16);
    least = f64x2.pmin(least, f64x2.pmin(a, b));
    most = f64x2.pmax(most, f64x2.pmax(a, b));
    inline.always(storeValues<T>(target + i * sizeof<T>(), a, b, offsets, steps));
    i += 4;
  } while (i < count);
  return isInRange(least, most, floor);
}

/** Two channels as the low and high words of 64-bit values. */
function writeWords<T>(target: usize, lows: usize, highs: usize, count: i32): bool {
  padPlane(lows, count);
  padPlane(highs, count);
  const offsets = f64x2.splat(offset);
  const steps = f64x2.splat(step);
  const wordSize = f64x2.splat(TWO_TO_32);
  const zero = f64x2.splat(0);
  let least = zero;
  let most = zero;
  let at = 0;
  do {
    const low = v128.load(lows + at);
    const high = v128.load(highs + at);
    least = f64x2.pmin(least, f64x2.pmin(low, high));
    most = f64x2.pmax(most, f64x2.pmax(low, high));
    if (isFloat<T>()) {
      // Both terms are exact, so the sum rounds once, as converting the 64-bit integer would.
      const unsignedLow = f64x2.add(low, v128.and(f64x2.lt(low, zero), wordSize));
      const integer = f64x2.add(f64x2.mul(high, wordSize), unsignedLow);
      v128.store(target + at, f64x2.add(offsets, f64x2.mul(steps, integer)));
    } else {
      const words = inline.always(toIntegers(low, high));
      v128.store(target + at, v128.shuffle<i32>(words, words, 0, 2, 1, 3));
    }
    at += 16;
  } while (at < count * 8);
  return isInRange(least, most, lowest);
}

/** One of several channels, as every `channels`th integer. */
function writeInterleaved<T>(target: usize, plane: usize, count: i32): bool {
  const stride = outputStride();
  for (let i = 0; i < count; i++) {
    const sample = load<f64>(plane + i * 8);
    if (!(sample >= lowest && sample <= highest)) return false;
    store<T>(target + i * stride, <T>sample);
  }
  return true;
}

function writeOnlyChannel(target: usize, plane: usize, count: i32): bool {
  if (layout === Layout.Float32) return writeChannel<f32>(target, plane, count, lowest);
  if (layout === Layout.WidenedFloat64) return writeChannel<f64>(target, plane, count, lowest);
  if (valueBytes === 1) return writeChannel<i8>(target, plane, count, lowest);
  if (valueBytes === 2) return writeChannel<i16>(target, plane, count, lowest);
  if (valueBytes === 4) return writeChannel<i32>(target, plane, count, lowest);
  return writeChannel<i64>(target, plane, count, lowest);
}

/** The short way for a 64-bit frame whose high words are zero. False if it does not apply. */
export function writeLowWords(target: usize, plane: usize, count: i32): bool {
  if (layout === Layout.Float64) return writeChannel<f64>(target, plane, count, 0);
  return layout === Layout.Int64 && writeChannel<i64>(target, plane, count, 0);
}

/** Writes a frame whose planes lie `spacing` bytes apart. False if a sample is out of range. */
export function writeFrame(target: usize, plane: usize, spacing: i32, count: i32): bool {
  if (channels === 1) return writeOnlyChannel(target, plane, count);
  if (layout === Layout.Float64) return writeWords<f64>(target, plane, plane + spacing, count);
  if (outputStride() === 8 && channels === 2) {
    return writeWords<i64>(target, plane, plane + spacing, count);
  }
  for (let channel = 0; channel < channels; channel++) {
    const source = plane + channel * spacing;
    const fits =
      valueBytes === 2
        ? writeInterleaved<i16>(target + channel * 2, source, count)
        : writeInterleaved<i32>(target + channel * 4, source, count);
    if (!fits) return false;
  }
  return true;
}
