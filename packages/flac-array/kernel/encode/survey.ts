// Compares the fixed predictors by the magnitude that they leave. Order n leaves the nth difference.
import { MAX_FIXED_ORDER } from "../common/format";
import { sumOfLanes } from "../common/lanes";
import { log2 } from "./logarithm";

/** What the last survey found: the best order, and roughly the bits that it leaves of a sample. */
export let surveyedOrder: i32 = 0;
export let surveyedBits: f64 = 0;
/** The magnitudes of the samples, and of their first differences, over that of the best order. */
export let gainOverSamples: f64 = 0;
export let gainOverDifferences: f64 = 0;

let leastSum: f64 = 0;

function addMagnitudes(sums: v128, differences: v128): v128 {
  return f32x4.add(sums, f32x4.convert_i32x4_s(i32x4.abs(differences)));
}

function consider(order: i32, sums: v128): void {
  // Only -2^31 has a negative magnitude.
  const sum = abs(sumOfLanes<f32>(sums));
  if (order > 0 && sum >= leastSum) return;
  leastSum = sum;
  surveyedOrder = order;
}

/** Looks at four samples in every `stride`. Differences may wrap, which only misleads the choice. */
function surveyEvery(stride: i32, plane: usize, count: i32): void {
  let sums0 = f32x4.splat(0);
  let sums1 = sums0;
  let sums2 = sums0;
  let sums3 = sums0;
  let sums4 = sums0;
  let seen = 0;
  for (let at = plane; at + 2 * MAX_FIXED_ORDER * 4 <= plane + count * 4; at += stride * 4) {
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
    seen += 4;
  }
  consider(0, sums0);
  consider(1, sums1);
  consider(2, sums2);
  consider(3, sums3);
  consider(4, sums4);
  gainOverSamples = sumOfLanes<f32>(sums0) / (leastSum + 1);
  gainOverDifferences = sumOfLanes<f32>(sums1) / (leastSum + 1);
  // Rice coding takes about log2(2e × the mean magnitude).
  surveyedBits = log2(1 + (5.4 * leastSum) / max(seen, 1));
}

export function survey(plane: usize, count: i32): void {
  surveyEvery(4, plane, count);
}

/** A survey of a few hundred samples. */
export function glance(plane: usize, count: i32): void {
  surveyEvery(4 + 8 * (count >> 9), plane, count);
}
