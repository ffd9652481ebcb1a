// From the caller's data type to planes, quantising on the way.
import { Layout } from "../../src/stream/kernel-codes";
import { misfits, TWO_TO_32, toIntegers } from "../common/lanes";
import { LEFT, padPlane, RIGHT } from "./planes";

let layout = Layout.Int32;
let offset: f64 = 0;
let gain: f64 = 0;

/** A float becomes the integer nearest to `(value - offset) × gain`. */
export function setInput(newLayout: Layout, newOffset: f64, newGain: f64): void {
  layout = newLayout;
  offset = newOffset;
  gain = newGain;
}

/** Four integers of up to 32 bits. */
function loadWidened<T>(at: usize): v128 {
  if (sizeof<T>() === 4) return v128.load(at);
  if (sizeof<T>() === 2) return isSigned<T>() ? v128.load16x4_s(at) : v128.load16x4_u(at);
  return i32x4.extend_low_i16x8_s(isSigned<T>() ? v128.load8x8_s(at) : v128.load8x8_u(at));
}

function readIntegers<T>(source: usize, count: i32): void {
  for (let i = 0; i < count; i += 4) {
    v128.store(LEFT + i * 4, inline.always(loadWidened<T>(source + i * sizeof<T>())));
  }
}

function readInt16Pairs(source: usize, count: i32): void {
  for (let at = 0; at < count * 4; at += 16) {
    const pairs = v128.load(source + at);
    v128.store(LEFT + at, i32x4.shr_s(i32x4.shl(pairs, 16), 16));
    v128.store(RIGHT + at, i32x4.shr_s(pairs, 16));
  }
}

function readWords(source: usize, count: i32): void {
  for (let at = 0; at < count * 4; at += 16) {
    const a = v128.load(source + at * 2);
    const b = v128.load(source + at * 2, 16);
    v128.store(LEFT + at, v128.shuffle<i32>(a, b, 0, 2, 4, 6));
    v128.store(RIGHT + at, v128.shuffle<i32>(a, b, 1, 3, 5, 7));
  }
}

/** Two floats, scaled but not rounded. */
function loadScaled<T>(at: usize, offsets: v128, gains: v128): v128 {
  const values = sizeof<T>() === 8 ? v128.load(at) : f64x2.promote_low_f32x4(v128.load64_zero(at));
  return f64x2.mul(f64x2.sub(values, offsets), gains);
}

/** False unless every integer fits in 32 bits. Those of doubles are extended to two channels. */
function quantiseNarrow<T>(source: usize, count: i32): bool {
  const offsets = f64x2.splat(offset);
  const gains = f64x2.splat(gain);
  let faults = i32x4.splat(0);
  let i = 0;
  do {
    const a = inline.always(loadScaled<T>(source + i * sizeof<T>(), offsets, gains));
    const b = inline.always(loadScaled<T>(source + (i + 2) * sizeof<T>(), offsets, gains));
    faults = v128.or(faults, inline.always(misfits(a, b)));
    const integers = inline.always(toIntegers(a, b));
    v128.store(LEFT + i * 4, integers);
    if (sizeof<T>() === 8) v128.store(RIGHT + i * 4, i32x4.shr_s(integers, 31));
    i += 4;
  } while (i < count);
  return !v128.any_true(faults);
}

function quantiseWide(source: usize, count: i32): bool {
  const offsets = f64x2.splat(offset);
  const gains = f64x2.splat(gain);
  const wordSize = f64x2.splat(TWO_TO_32);
  const perWord = f64x2.splat(1 / TWO_TO_32);
  let faults = i32x4.splat(0);
  let i = 0;
  do {
    const a = f64x2.nearest(loadScaled<f64>(source + i * 8, offsets, gains));
    const b = f64x2.nearest(loadScaled<f64>(source + i * 8 + 16, offsets, gains));
    const highA = f64x2.floor(f64x2.mul(a, perWord));
    const highB = f64x2.floor(f64x2.mul(b, perWord));
    const lowA = f64x2.sub(a, f64x2.mul(highA, wordSize));
    const lowB = f64x2.sub(b, f64x2.mul(highB, wordSize));
    faults = v128.or(faults, inline.always(misfits(highA, highB)));
    v128.store(LEFT + i * 4, inline.always(toIntegers(lowA, lowB)));
    v128.store(RIGHT + i * 4, inline.always(toIntegers(highA, highB)));
    i += 4;
  } while (i < count);
  return !v128.any_true(faults);
}

/** Repeats the last of `count` values of `width` bytes, to make a whole four. */
export function padValues(source: usize, count: i32, width: i32): void {
  const end = source + count * width;
  for (let at = 0; at < 3 * width; at++) store<u8>(end + at, load<u8>(end + at - width));
}

function readValues(source: usize, count: i32, channels: i32): bool {
  if (layout === Layout.Float32) return quantiseNarrow<f32>(source, count);
  if (layout === Layout.Float64)
    return quantiseNarrow<f64>(source, count) || quantiseWide(source, count);
  if (layout === Layout.Int64) readWords(source, count);
  else if (layout === Layout.Int8) readIntegers<i8>(source, count);
  else if (layout === Layout.Uint8) readIntegers<u8>(source, count);
  else if (layout === Layout.Uint16) readIntegers<u16>(source, count);
  else if (layout !== Layout.Int16) readIntegers<i32>(source, count);
  else if (channels === 1) readIntegers<i16>(source, count);
  else readInt16Pairs(source, count);
  return true;
}

/** Fills a plane for each channel. False if a float has no integer. */
export function readBlock(source: usize, count: i32, channels: i32): bool {
  const fits = readValues(source, count, channels);
  padPlane(LEFT, count);
  if (channels === 2) padPlane(RIGHT, count);
  return fits;
}
