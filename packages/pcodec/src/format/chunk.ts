// A chunk's metadata, and the rules that both reading and writing follow.
import type { DataType } from "@scicodecs/core/internal";
import { bitsPerValue } from "./number-types.js";

export const MAGIC = 0x216f6370;
export const BATCH = 256;
export const MAX_SIZE_LOG = 14;

/** In the order of their numbers in a stream. */
export const MODES = ["classic", "intMult", "floatMult", "floatQuant", "dict"] as const;
export const DELTAS = ["none", "consecutive", "lookback", "conv1"] as const;

/** How numbers are split into latents. A base or a dictionary entry is itself a latent. */
export type Mode =
  | { name: "classic" }
  | { name: "intMult" | "floatMult"; base: bigint }
  | { name: "floatQuant"; k: number }
  | { name: "dict"; entries: Uint8Array };

export interface Conv1 {
  name: "conv1";
  quantization: number;
  bias: bigint;
  /** The oldest latent's comes first. */
  weights: number[];
}

export type Delta =
  | { name: "none" }
  | { name: "consecutive"; order: number; onSecondary: boolean }
  | { name: "lookback"; windowLog: number; stateLog: number; onSecondary: boolean }
  | Conv1;

export interface Bin {
  weight: number;
  lower: bigint;
  offsetBits: number;
}

/** A stream of latents has a slot, which is also its place in the kernels. */
export const LOOKBACKS = 0;
export const PRIMARY = 1;
export const SECONDARY = 2;

export interface VariableLayout {
  slot: number;
  width: number;
  /** The number of its first latents that the page gives as delta state. */
  stateCount: number;
}

export interface Variable extends VariableLayout {
  sizeLog: number;
  bins: Bin[];
  deltaState: bigint[];
  ansStates: number[];
}

/** Everything in a chunk before its first batch. */
export interface ChunkHead {
  dataType: DataType;
  count: number;
  mode: Mode;
  delta: Delta;
  variables: Variable[];
}

export function stateCountOf(delta: Delta): number {
  if (delta.name === "none") return 0;
  if (delta.name === "lookback") return 2 ** delta.stateLog;
  return delta.name === "conv1" ? delta.weights.length : delta.order;
}

export function primaryWidth(mode: Mode, dataType: DataType): number {
  return mode.name === "dict" ? 32 : bitsPerValue(dataType);
}

export function hasSecondary(mode: Mode): boolean {
  return mode.name !== "classic" && mode.name !== "dict";
}

export function variableLayouts(dataType: DataType, mode: Mode, delta: Delta): VariableLayout[] {
  const stateCount = stateCountOf(delta);
  const width = primaryWidth(mode, dataType);
  const layouts = [{ slot: PRIMARY, width, stateCount }];
  if (delta.name === "lookback") layouts.unshift({ slot: LOOKBACKS, width: 32, stateCount: 0 });
  if (!hasSecondary(mode)) return layouts;
  const isDeltaCoded = "onSecondary" in delta && delta.onSecondary;
  return [...layouts, { slot: SECONDARY, width, stateCount: isDeltaCoded ? stateCount : 0 }];
}

/** How many of a variable's latents the batches hold. There is a lookback for each primary one. */
export function codedCount(count: number, delta: Delta, layout: VariableLayout): number {
  return Math.max(count - (layout.slot === LOOKBACKS ? stateCountOf(delta) : layout.stateCount), 0);
}

/** The size of the field that holds a bin's offset bits. */
export function offsetFieldBits(width: number): number {
  return 32 - Math.clz32(width);
}

/** Whether conv1's sums stay within a signed integer of twice the latents' width. */
export function cannotOverflow({ quantization, bias, weights }: Conv1, width: number): boolean {
  const gain = weights.reduce((sum, weight) => sum + Math.abs(weight), 0);
  const largest = Math.abs(Number(bias)) + 2 ** width * gain;
  return quantization < 2 * width && largest < 2 ** (2 * width - 1);
}
