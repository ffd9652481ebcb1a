// Least-squares weights for conv1 deltas.
import { type Conv1, cannotOverflow } from "../format/chunk.js";
import type { Workspace } from "./workspace.js";

const MOST_ROWS = 8192;

/** Solves symmetric, positive definite equations whose last column is the right-hand side. */
function solve(rows: Float64Array[]): number[] {
  const size = rows.length;
  for (const [pivot, pivotRow] of rows.entries()) {
    for (const row of rows) {
      if (row === pivotRow) continue;
      const factor = row[pivot] / pivotRow[pivot];
      for (let column = pivot; column <= size; column++) row[column] -= factor * pivotRow[column];
    }
  }
  return rows.map((row, index) => row[size] / row[index]);
}

/** The weights that best predict the primary latents, and the mean of each tap and of the target. */
function regress(space: Workspace, order: number): { weights: number[]; means: Float64Array } {
  const words = new Uint32Array(space.bytes.buffer, space.primary, 2 * space.count);
  const available = space.count - order;
  const starts = Array.from({ length: Math.min(available, MOST_ROWS) }, (_, row) =>
    Math.floor(row * Math.max(available / MOST_ROWS, 1)),
  );
  const means = new Float64Array(order + 1).map(
    (_, tap) => starts.reduce((sum, start) => sum + words[2 * (start + tap)], 0) / starts.length,
  );
  const rows = Array.from({ length: order }, () => new Float64Array(order + 1));
  const taps = new Float64Array(order + 1);
  for (const start of starts) {
    for (let tap = 0; tap <= order; tap++) taps[tap] = words[2 * (start + tap)] - means[tap];
    for (let tap = 0; tap < order; tap++) {
      for (let other = 0; other <= order; other++) rows[tap][other] += taps[tap] * taps[other];
    }
  }
  // A small ridge keeps constant or collinear data solvable.
  for (const [tap, row] of rows.entries()) row[tap] += 0.1 + 1e-14 * row[tap];
  return { weights: solve(rows), means };
}

/** Undefined if the chunk is too short, or no weights fit the format's arithmetic. */
export function fitConv1(space: Workspace, order: number, width: number): Conv1 | undefined {
  if (space.count <= order) return undefined;
  const { weights: exact, means } = regress(space, order);
  if (!exact.every((weight) => Math.abs(weight) < 2 ** 31)) return undefined;
  for (let quantization = Math.min(2 * width - 1, 31); quantization >= 0; quantization--) {
    const scale = 2 ** quantization;
    const weights = exact.map((weight) => Math.round(weight * scale));
    const predicted = weights.reduce((sum, weight, tap) => sum + weight * means[tap], 0);
    const bias = BigInt(Math.floor((means[order] + 0.5) * scale - predicted));
    const conv: Conv1 = { name: "conv1", quantization, bias, weights };
    if (cannotOverflow(conv, width)) return conv;
  }
  return undefined;
}
