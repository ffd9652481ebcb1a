// From planes of doubles to the caller's data type, checking the range and dequantising on the way.
import { Layout } from "../../src/stream/kernel-codes";
import { toIntegers } from "../common/lanes";
import { channels } from "./frame-header";
import {
  highest,
  isInRange,
  layout,
  lowest,
  offset,
  outputStride,
  padPlane,
  step,
  valueBytes,
} from "./output-format";
import { writeWords } from "./output-words";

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

function writeChannel<T>(target: usize, plane: usize, count: i32): bool {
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
  return isInRange(least, most);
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
  if (layout === Layout.Float32) return writeChannel<f32>(target, plane, count);
  if (layout === Layout.WidenedFloat64) return writeChannel<f64>(target, plane, count);
  if (valueBytes === 1) return writeChannel<i8>(target, plane, count);
  if (valueBytes === 2) return writeChannel<i16>(target, plane, count);
  if (valueBytes === 4) return writeChannel<i32>(target, plane, count);
  return writeChannel<i64>(target, plane, count);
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
