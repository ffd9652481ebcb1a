// The modes worth a trial, from a scattered sample of a chunk.
import { isFloatType } from "@scicodecs/core/internal";
import { fractionBits } from "../format/number-types.js";
import { gridStep, measuredStep } from "./float-steps.js";
import { classic, floatMult, floatQuant, intMult, type Split } from "./splits.js";
import type { Workspace } from "./workspace.js";

const SMALLEST_SAMPLE = 12;

/** The divisor that the differences within triples share far more often than chance allows. */
function guessIntMult(space: Workspace, size: number): Split[] {
  const triples = Math.floor(size / 3);
  space.kernel.toDivisors(space.scratch, triples);
  const votes = new Map<bigint, number>();
  let voters = 0;
  for (let index = 0; index < triples; index++) {
    const divisor = space.word(space.scratch, index);
    if (divisor > 0n) voters++;
    if (divisor > 1n) votes.set(divisor, (votes.get(divisor) ?? 0) + 1);
  }
  // By chance, 6 / (π × divisor)² of the triples vote for a divisor.
  const likely = [...votes].filter(
    ([divisor, count]) => count >= 2 + voters * (0.02 + 1.2 / Number(divisor) ** 2),
  );
  const [winner] = likely.sort((a, b) => b[1] - a[1]);
  return winner ? [intMult(space, winner[0])] : [];
}

/** The number of low fraction bits that is most often all zeros, weighted by that number. */
function guessFloatQuant(space: Workspace, size: number): Split[] {
  const fraction = fractionBits(space.dataType);
  const votes = new Array<number>(fraction + 1).fill(0);
  for (let at = space.scratch; at < space.scratch + 8 * size; at += 8) {
    // A negative float's latent has its bits inverted.
    const invert = space.bytes[at + space.width / 8 - 1] < 128 ? -1 : 0;
    const low = space.memory.getInt32(at, true) ^ invert;
    const word = low || space.memory.getInt32(at + 4, true) ^ invert;
    const zeros = word === 0 ? 64 : (low ? 31 : 63) - Math.clz32(word & -word);
    // Zeros and powers of two fit every k, so they say nothing.
    if (zeros < fraction) votes[zeros]++;
  }
  const voters = votes.reduce((sum, count) => sum + count, 0);
  let [best, bestSaving, agreeing] = [0, 0, 0];
  for (let k = fraction; k > 0; k--) {
    agreeing += votes[k];
    const share = agreeing / voters;
    // Telling the floats that agree from the others takes up to a bit.
    const saving = k * share - 4 * share * (1 - share);
    if (saving > Math.max(bestSaving, 0.5)) [best, bestSaving] = [k, saving];
  }
  return best > 0 ? [floatQuant(space, best)] : [];
}

function guessFloatMult(space: Workspace, size: number): Split[] {
  space.kernel.toDoubles(space.scratch, size, space.width);
  const sorted = new Float64Array(space.bytes.buffer, space.scratch, size).map(Math.abs).sort();
  const values = [...sorted].filter((x, at) => x > 0 && Number.isFinite(x) && x !== sorted[at - 1]);
  if (values.length < 4) return [];
  const sample = { values, epsilon: 2 ** -fractionBits(space.dataType) };
  const steps = [gridStep(sample, 10), gridStep(sample, 2), measuredStep(sample)];
  return [...new Set(steps)].flatMap((step) => (step && floatMult(space, step)) || []);
}

/** Classic comes first. */
export function guessModes(space: Workspace): Split[] {
  if (space.count < SMALLEST_SAMPLE) return [classic(space)];
  const size = Math.min(space.count, 48 + (space.count >> 6), 768);
  space.kernel.takeSample(space.numbers, space.count, space.scratch, size);
  if (!isFloatType(space.dataType)) return [classic(space), ...guessIntMult(space, size)];
  // In this order, because the last guess overwrites the sample.
  return [classic(space), ...guessFloatQuant(space, size), ...guessFloatMult(space, size)];
}
