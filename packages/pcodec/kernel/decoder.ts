// Decodes the batches of a page. The caller parses and checks all metadata, and looks dictionary
// indices up itself. It reads up to one batch past the input, which the caller must leave room for.
import { BATCH } from "./bins";
import { middle } from "./bits";
import { undoConv } from "./decode/conv";
import { areInWindow, undoConsecutive, undoLookback } from "./decode/deltas";
import { emit } from "./decode/emit";
import { readLatents } from "./decode/latents";
import { joinFloatMult, joinFloatQuant, joinHalfMult, joinIntMult } from "./decode/modes";
import { Variable, variableAt } from "./decode/variable";
import { floatOfLatent, magnitudeOf } from "./floats";

export { setConv } from "./decode/conv";
export { setLookback } from "./decode/deltas";
export { binsOf, setDelta, setStates, startVariable } from "./decode/variable";

// The format's own numbers for modes and deltas.
const CLASSIC: u32 = 0;
const INT_MULT: u32 = 1;
const FLOAT_MULT: u32 = 2;
const FLOAT_QUANT: u32 = 3;
const CONSECUTIVE: u32 = 1;
const LOOKBACK: u32 = 2;
const CONV1: u32 = 3;

const LOOKBACKS: u32 = 0;
const PRIMARY: u32 = 1;
const SECONDARY: u32 = 2;

let width: u32 = 0;
let kind: u32 = 0;
let mode: u32 = 0;
let parameter: u64 = 0;
let total: u32 = 0;
let done: u32 = 0;
let at: u32 = 0;

export function startPage(count: u32, bits: u32, numbers: u32, join: u32, joinBy: u64): void {
  total = count;
  done = 0;
  width = bits;
  kind = numbers;
  mode = join;
  parameter = joinBy;
}

function codedInBatch(variable: Variable): u32 {
  return <u32>min(max(<i32>(total - done - variable.stateCount), 0), <i32>BATCH);
}

function readVariable<L>(variable: Variable, count: u32): void {
  const coded = codedInBatch(variable);
  at = readLatents<L>(variable, at, coded);
  if (variable.delta === CONSECUTIVE) undoConsecutive<L>(variable, count);
  else if (variable.delta === CONV1) undoConv(variable, coded);
  else if (variable.delta === LOOKBACK) {
    undoLookback<L>(variable, variableAt(LOOKBACKS).latents, done, coded);
  }
}

function floatBase(): f64 {
  const magnitude = magnitudeOf(floatOfLatent(parameter, width) & (middle(width) - 1), width);
  return parameter < middle(width) ? -magnitude : magnitude;
}

function readNumbers<L, F>(count: u32): void {
  readVariable<L>(variableAt(PRIMARY), count);
  if (mode === CLASSIC) return;
  readVariable<L>(variableAt(SECONDARY), count);
  const primary = variableAt(PRIMARY).latents;
  const secondary = variableAt(SECONDARY).latents;
  if (mode === INT_MULT) joinIntMult<L>(primary, secondary, count, parameter);
  else if (mode === FLOAT_QUANT)
    joinFloatQuant<L>(primary, secondary, count, <u32>parameter, width);
  else if (mode === FLOAT_MULT && width === 16)
    joinHalfMult(primary, secondary, count, floatBase());
  else joinFloatMult<L, F>(primary, secondary, count, floatBase());
}

function readLookbacks(): bool {
  const primary = variableAt(PRIMARY);
  if (primary.delta !== LOOKBACK) return true;
  const lookbacks = variableAt(LOOKBACKS);
  at = readLatents<u32>(lookbacks, at, codedInBatch(primary));
  return areInWindow(lookbacks.latents, codedInBatch(primary));
}

/**
 * Decodes batches from the bit address `start` until the page ends, `room` numbers are written or
 * a batch ends after `stop`. Returns their count, or -1 for a lookback outside the window.
 */
export function decodeBatches(start: u32, stop: u32, out: usize, room: u32): i32 {
  const latents = variableAt(PRIMARY).latents;
  let written: u32 = 0;
  at = start;
  while (done < total && written < room && at <= stop) {
    const count = min(total - done, BATCH);
    const to = out + written * (width >> 3);
    if (!readLookbacks()) return -1;
    if (width === 64) readNumbers<u64, f64>(count);
    else readNumbers<u32, f32>(count);
    if (width === 64) emit<u64>(latents, to, count, kind);
    else if (width === 32) emit<u32>(latents, to, count, kind);
    else if (width === 16) emit<u16>(latents, to, count, kind);
    else emit<u8>(latents, to, count, kind);
    done += count;
    written += count;
  }
  return written;
}

/** The bit address at which `decodeBatches` stopped. */
export function position(): u32 {
  return at;
}
