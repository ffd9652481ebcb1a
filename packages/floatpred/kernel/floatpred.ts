// The predictor of TIFF Technical Note 3. `planes` holds one row, with `step` zeros in front of it.
import { accumulate, subtract } from "./differences";
import { merge, split } from "./planes";

export { accumulate, prepareStep, subtract } from "./differences";
export { merge, split } from "./planes";

export function encodeRows(
  values: usize,
  coded: usize,
  planes: usize,
  length: usize,
  count: usize,
  width: usize,
  step: usize,
): void {
  for (let row: usize = 0; row < length; row += count * width) {
    split(values + row, planes, count, width);
    subtract(planes, coded + row, count * width, step);
  }
}

export function decodeRows(
  coded: usize,
  values: usize,
  planes: usize,
  length: usize,
  count: usize,
  width: usize,
  step: usize,
): void {
  for (let row: usize = 0; row < length; row += count * width) {
    accumulate(coded + row, planes, count * width, step);
    merge(planes, values + row, count, width);
  }
}
