import { MAX_LINEAR_ORDER, MAX_PARTITIONS } from "./levels";
import { PLANE_BYTES } from "./planes";

/** The size of a candidate that cannot be used. */
export const UNUSABLE: i32 = i32.MAX_VALUE;
/** Marks a partition's parameter as the width of numbers that are stored without Rice coding. */
export const ESCAPED: i32 = 0x80;

/** One way to predict a subframe and code what is left. */
@unmanaged
export class Candidate {
  /** 32-bit integers. The first weighs the latest sample. */
  coefficients: usize;
  /** A folded residual for each sample: 0, -1, 1, -2, … as 0, 1, 2, 3, … */
  residual: usize;
  /** A byte for each partition of each partition order. */
  parameters: usize;
  order: i32;
  /** The bits of each coefficient; 0 for a fixed predictor. */
  precision: i32;
  shift: i32;
  partitionOrder: i32;
  /** The bits of each partition's parameter. */
  parameterBits: i32;
  /** The estimated size, without the subframe's header. */
  bits: i32;
}

const FIELD_BYTES: i32 = 64;
const CANDIDATE_BYTES: i32 = FIELD_BYTES + MAX_LINEAR_ORDER * 4 + 2 * MAX_PARTITIONS + PLANE_BYTES;
const CANDIDATES = memory.data(2 * CANDIDATE_BYTES, 64);

function candidateAt(address: usize): Candidate {
  const candidate = changetype<Candidate>(address);
  candidate.coefficients = address + FIELD_BYTES;
  candidate.parameters = candidate.coefficients + MAX_LINEAR_ORDER * 4;
  candidate.residual = candidate.parameters + 2 * MAX_PARTITIONS;
  return candidate;
}

export function parametersOf(candidate: Candidate, partitionOrder: i32): usize {
  return candidate.parameters + (1 << partitionOrder);
}

export let best = candidateAt(CANDIDATES);
export let trial = candidateAt(CANDIDATES + CANDIDATE_BYTES);

export function keepBetter(): void {
  if (trial.bits >= best.bits) return;
  const beaten = best;
  best = trial;
  trial = beaten;
}
