// Compares the fixed predictors by the magnitude that they leave. Order n leaves the nth difference.
import { MAX_FIXED_ORDER } from "../common/format";
import { sumOfLanes } from "../common/lanes";
import { roughLog2 } from "./logarithm";

/** Samples are judged in runs, as partitions would code them, so that a spike spoils only its own. */
const RUN_LENGTH: i32 = 64;
/** Rice coding takes about log2(2e × the mean magnitude). */
const TWO_E: f64 = 5.44;

const BITS = memory.data((MAX_FIXED_ORDER + 1) * 8, 16);

/** The best order of the last survey. */
export let surveyedOrder: i32 = 0;

/** Roughly the bits that an order left of each sample, in the last survey. */
export function surveyedBits(order: i32): f64 {
  return load<f64>(BITS + order * 8);
}

function addMagnitudes(sums: v128, differences: v128): v128 {
  return f32x4.add(sums, f32x4.convert_i32x4_s(i32x4.abs(differences)));
}

function addRun(order: i32, sums: v128, scale: f64, share: f64): void {
  // Only -2^31 has a negative magnitude.
  const bits = roughLog2(1 + abs(sumOfLanes<f32>(sums)) * scale);
  store<f64>(BITS + order * 8, surveyedBits(order) + bits * share);
}

/** Looks at `groups` of four samples. Differences may wrap, which only misleads the choice. */
function surveyRun(start: usize, groups: i32, stride: i32, share: f64): void {
  let sums0 = f32x4.splat(0);
  let sums1 = sums0;
  let sums2 = sums0;
  let sums3 = sums0;
  let sums4 = sums0;
  for (let at = start; at < start + groups * stride * 4; at += stride * 4) {
    // A letter for each of five consecutive samples; a run of letters is their highest difference.
    const b = v128.load(at, 4);
    const c = v128.load(at, 8);
    const d = v128.load(at, 12);
    const e = v128.load(at, 16);
    const bc = i32x4.sub(c, b);
    const cd = i32x4.sub(d, c);
    const de = i32x4.sub(e, d);
    const bcd = i32x4.sub(cd, bc);
    const cde = i32x4.sub(de, cd);
    const abcd = i32x4.sub(bcd, i32x4.sub(bc, i32x4.sub(b, v128.load(at))));
    const bcde = i32x4.sub(cde, bcd);
    sums0 = addMagnitudes(sums0, e);
    sums1 = addMagnitudes(sums1, de);
    sums2 = addMagnitudes(sums2, cde);
    sums3 = addMagnitudes(sums3, bcde);
    sums4 = addMagnitudes(sums4, i32x4.sub(bcde, abcd));
  }
  const scale = TWO_E / (4 * groups);
  inline.always(addRun(0, sums0, scale, share));
  inline.always(addRun(1, sums1, scale, share));
  inline.always(addRun(2, sums2, scale, share));
  inline.always(addRun(3, sums3, scale, share));
  inline.always(addRun(4, sums4, scale, share));
}

/** Looks at four samples in every `stride`. */
function surveyEvery(stride: i32, plane: usize, count: i32): void {
  for (let order = 0; order <= MAX_FIXED_ORDER; order++) store<f64>(BITS + order * 8, 0);
  const groups = (count - MAX_FIXED_ORDER - 4 + stride) / stride;
  for (let done = 0; done < groups; done += RUN_LENGTH / 4) {
    const inRun = min(RUN_LENGTH / 4, groups - done);
    surveyRun(plane + done * stride * 4, inRun, stride, <f64>inRun / groups);
  }
  surveyedOrder = 0;
  for (let order = 1; order <= MAX_FIXED_ORDER; order++) {
    if (surveyedBits(order) < surveyedBits(surveyedOrder)) surveyedOrder = order;
  }
}

export function survey(plane: usize, count: i32): void {
  surveyEvery(4, plane, count);
}

/** A survey of a few hundred samples. */
export function glance(plane: usize, count: i32): void {
  surveyEvery(4 + 8 * (count >> 9), plane, count);
}
