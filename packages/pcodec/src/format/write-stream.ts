import { bytesPerValue, concatBytes, type DataType } from "@scicodecs/core/internal";
import { BitWriter } from "./bit-writer.js";
import { type ChunkHead, DELTAS, type Delta, MAGIC, MODES, offsetFieldBits } from "./chunk.js";
import { bitsPerValue, middleOf, TYPE_OF_BYTE } from "./number-types.js";

export interface CodedChunk extends ChunkHead {
  batches: Uint8Array;
}

/** The first format that has all that a chunk uses, so that the oldest readers can open it. */
function formatNeeded({ dataType, mode, delta }: ChunkHead): number {
  if (mode.name === "dict" || delta.name === "conv1" || bytesPerValue(dataType) === 1) return 4;
  if (delta.name === "lookback" || ("onSecondary" in delta && delta.onSecondary)) return 3;
  return mode.name === "floatQuant" || bytesPerValue(dataType) === 2 ? 2 : 1;
}

function writeHeader(writer: BitWriter, dataType: DataType, count: number, format: number): void {
  writer.write(MAGIC, 32);
  // Version 3 adds only the type, which a stream with chunks states anyway.
  writer.write(count > 0 ? 2 : 3, 8);
  if (count === 0) writer.write(TYPE_OF_BYTE.indexOf(dataType), 8);
  const countBits = count.toString(2).length;
  writer.write(countBits - 1, 6);
  writer.writeBig(BigInt(count), countBits);
  writer.align();
  writer.write(format, 8);
  if (format === 4) writer.write(1, 8);
}

function writeMode(writer: BitWriter, { mode, dataType }: ChunkHead): void {
  writer.write(MODES.indexOf(mode.name), 4);
  if ("base" in mode) writer.writeBig(mode.base, bitsPerValue(dataType));
  if (mode.name === "floatQuant") writer.write(mode.k, 8);
  if (mode.name !== "dict") return;
  writer.write(mode.entries.length / bytesPerValue(dataType), 25);
  writer.align();
  writer.writeBytes(mode.entries);
}

function writeDelta(writer: BitWriter, delta: Delta, format: number): void {
  if (format < 3) {
    writer.write(delta.name === "consecutive" ? delta.order : 0, 3);
    return;
  }
  writer.write(DELTAS.indexOf(delta.name), 4);
  if (delta.name === "consecutive") writer.write(delta.order, 3);
  if (delta.name === "lookback") {
    writer.write(delta.windowLog - 1, 5);
    writer.write(delta.stateLog, 4);
  }
  if ("onSecondary" in delta) writer.write(Number(delta.onSecondary), 1);
  if (delta.name !== "conv1") return;
  writer.write(delta.quantization, 5);
  writer.writeBig(delta.bias + middleOf(64), 64);
  writer.write(delta.weights.length - 1, 5);
  for (const weight of delta.weights) writer.write(weight + 2 ** 31, 32);
}

function writeChunk(writer: BitWriter, chunk: CodedChunk, format: number): void {
  writer.write(TYPE_OF_BYTE.indexOf(chunk.dataType), 8);
  writer.write(chunk.count - 1, 24);
  writeMode(writer, chunk);
  writeDelta(writer, chunk.delta, format);
  for (const { width, sizeLog, bins } of chunk.variables) {
    writer.write(sizeLog, 4);
    writer.write(bins.length, 15);
    for (const { weight, lower, offsetBits } of bins) {
      writer.write(weight - 1, sizeLog);
      writer.writeBig(lower, width);
      writer.write(offsetBits, offsetFieldBits(width));
    }
  }
  writer.align();
  for (const { width, sizeLog, deltaState, ansStates } of chunk.variables) {
    for (const latent of deltaState) writer.writeBig(latent, width);
    for (const state of ansStates) writer.write(state, sizeLog);
  }
  writer.align();
  writer.writeBytes(chunk.batches);
}

export function writeStream(dataType: DataType, chunks: readonly CodedChunk[]): Uint8Array {
  const count = chunks.reduce((sum, chunk) => sum + chunk.count, 0);
  const format = chunks.reduce((newest, chunk) => Math.max(newest, formatNeeded(chunk)), 0) || 3;
  const writer = new BitWriter();
  writeHeader(writer, dataType, count, format);
  for (const chunk of chunks) writeChunk(writer, chunk, format);
  writer.write(0, 8);
  return concatBytes(writer.parts());
}
