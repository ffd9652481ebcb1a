// Gathers subframes into lanes, so that a filter can restore them side by side.
import { MAX_ORDER } from "../common/format";
import { HISTORY, LANES, PRESENT, ROW, runLongFilter, runShortFilter, WEIGHTS } from "./filters";
import { MAX_SUMMED_ORDER, undoDifferences } from "./running-sums";
import { PLANE_BYTES, Subframe } from "./subframe";

/** Where each lane's residual starts. */
const RESIDUALS = memory.data(LANES * 4, 16);
const IDLE_PLANE = memory.data(PLANE_BYTES + LANES * 64, 64);

let lanesInUse: i32 = 0;
let highestOrder: i32 = 0;
let longestResidual: i32 = 0;

function residualOf(lane: i32): usize {
  // Idle lanes have no weights, so their plane stays zero. They keep apart in it.
  return lane < lanesInUse ? load<usize>(RESIDUALS + lane * 4) : IDLE_PLANE + lane * 64;
}

/** Restores the waiting subframes. A short one runs on into the spare room of its plane. */
export function finishPrediction(): void {
  if (lanesInUse === 0) return;
  const a = residualOf(0);
  const b = residualOf(1);
  const c = residualOf(2);
  const d = residualOf(3);
  const taps = (highestOrder + 1) & ~1;
  if (taps === 2) runShortFilter(a, b, c, d, longestResidual);
  else runLongFilter(a, b, lanesInUse > 2 ? c : 0, d, longestResidual, taps);
  lanesInUse = 0;
}

function clearLanes(): void {
  memory.fill(WEIGHTS, 0, MAX_ORDER * ROW);
  memory.fill(HISTORY, 0, MAX_ORDER * ROW);
  highestOrder = 0;
  longestResidual = 0;
}

function takeLane(subframe: Subframe): void {
  const order = subframe.order;
  if (lanesInUse === 0) clearLanes();
  const lane = lanesInUse++;
  const residual = subframe.plane + order * 8;
  for (let tap = 0; tap < order; tap++) {
    store<f64>(WEIGHTS + tap * ROW + lane * 8, load<f64>(subframe.coefficients + tap * 8));
    store<f64>(PRESENT - (tap + 1) * ROW + lane * 8, load<f64>(residual - (tap + 1) * 8));
  }
  store<usize>(RESIDUALS + lane * 4, residual);
  highestOrder = max(highestOrder, order);
  longestResidual = max(longestResidual, subframe.blockSize - order);
  if (lanesInUse === LANES) finishPrediction();
}

/** A subframe's samples are ready after `finishPrediction`. */
export function startPrediction(subframe: Subframe): void {
  if (subframe.order === 0) return;
  if (!subframe.isFixed || subframe.order > MAX_SUMMED_ORDER) takeLane(subframe);
  else undoDifferences(subframe.plane, subframe.blockSize, subframe.order);
}
