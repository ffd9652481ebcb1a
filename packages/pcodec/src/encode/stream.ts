import {
  bytesOf,
  bytesPerValue,
  type CheckedArray,
  CodecError,
  contiguousStride,
  contiguousValues,
} from "@scicodecs/core/internal";
import { BATCH, LOOKBACKS, PRIMARY, primaryWidth, SECONDARY } from "../format/chunk.js";
import { type CodedChunk, writeStream } from "../format/write-stream.js";
import {
  DEFAULT_PAGE_SIZE,
  type PcodecDelta,
  type PcodecMode,
  type Settings,
} from "../settings.js";
import {
  applyConsecutive,
  applyConv1,
  applyLookback,
  isWorthLookback,
  lookbackLooksBetter,
  type Strides,
} from "./deltas.js";
import { fitConv1 } from "./fit-conv1.js";
import { guessModes } from "./guess-modes.js";
import { bitsOfChunk, codeChunk, type FittedChunk, fitChunk } from "./page.js";
import { classic, dictionaries, givenSplit, type Split } from "./splits.js";
import { choose } from "./trials.js";
import { Workspace } from "./workspace.js";

function splitsFor(space: Workspace, mode: PcodecMode): Split[] {
  if (typeof mode === "object") return [givenSplit(space, mode)];
  if (mode === "auto") return guessModes(space);
  return mode === "dict" ? dictionaries(space) : [classic(space)];
}

function fixedOrder(delta: PcodecDelta): number | undefined {
  if (typeof delta === "object" && "consecutive" in delta) return delta.consecutive;
  return delta === "none" ? 0 : undefined;
}

function modelChunk(space: Workspace, settings: Settings, strides: Strides): FittedChunk {
  // pcodec 1.0.1 and earlier take a dictionary with deltas for damage unless it fills a batch.
  const delta = settings.mode === "dict" && space.count < BATCH ? "none" : settings.delta;
  const { split, order } = choose(space, splitsFor(space, settings.mode), fixedOrder(delta));
  const { mode } = split;
  const width = primaryWidth(mode, space.dataType);
  split.run(space.numbers, space.count, space.primary, space.slots[SECONDARY].latents);
  const consecutive = () => fitChunk(space, mode, applyConsecutive(space, order, width));
  const lookback = () => fitChunk(space, mode, applyLookback(space, width, strides));

  if (delta === "lookback") return lookback();
  if (typeof delta === "object" && "conv1" in delta) {
    const conv = fitConv1(space, delta.conv1, width);
    if (conv) return fitChunk(space, mode, applyConv1(space, conv, width));
  }
  if (delta !== "auto" || !lookbackLooksBetter(space, order, width, strides)) return consecutive();
  // One stretch can mislead, so the whole chunk decides.
  const bitsEach = ({ bits }: FittedChunk) => (bits[LOOKBACKS] + bits[PRIMARY]) / space.count;
  const toBeat = bitsEach(consecutive());
  const fitted = lookback();
  return isWorthLookback(bitsEach(fitted), toBeat) ? fitted : consecutive();
}

/** Falls back on plainer coding until the chunk is no larger than its values and one bin. */
function encodeChunk(space: Workspace, settings: Settings, strides: Strides): CodedChunk {
  const plain: Settings = { ...settings, mode: "classic", delta: "none" };
  for (const attempt of [settings, plain]) {
    const chunk = codeChunk(space, modelChunk(space, attempt, strides));
    if (bitsOfChunk(chunk) <= (space.count + 2) * space.width + 32) return chunk;
  }
  const deltas = applyConsecutive(space, 0, space.width);
  return codeChunk(space, fitChunk(space, { name: "classic" }, deltas, 0));
}

function checkConv1({ delta }: Settings, { dataType }: CheckedArray): void {
  if (typeof delta !== "object" || !("conv1" in delta) || bytesPerValue(dataType) < 8) return;
  throw new CodecError(
    "invalid_config",
    `conv1 deltas take values of up to 32 bits, not ${dataType}; use { consecutive } or "auto"`,
  );
}

export function encodeStream(array: CheckedArray, settings: Settings): Uint8Array {
  checkConv1(settings, array);
  const { dataType, shape } = array;
  const values = bytesOf(contiguousValues(array));
  const size = bytesPerValue(dataType);
  const count = values.length / size;
  // Larger chunks gain next to nothing, and would make the kernel's memory grow with the array.
  const chunkCount = Math.ceil(count / Math.min(settings.pageSize, DEFAULT_PAGE_SIZE));
  const space = new Workspace(dataType, Math.ceil(count / (chunkCount || 1)), settings.level);
  const steps = contiguousStride(shape.filter((extent) => extent > 1));
  const strides: Strides = [steps.at(-2) ?? 0, steps.at(-3) ?? 0];
  const chunks: CodedChunk[] = [];
  for (let start = 0; start < count; ) {
    const end = start + Math.ceil((count - start) / (chunkCount - chunks.length));
    space.load(values.subarray(start * size, end * size));
    chunks.push(encodeChunk(space, settings, strides));
    start = end;
  }
  return writeStream(dataType, chunks);
}
