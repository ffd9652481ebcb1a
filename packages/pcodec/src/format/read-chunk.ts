// Parses and checks all that the kernel will rely on.
import { bytesPerValue, CodecError, type DataType, isFloatType } from "@scicodecs/core/internal";
import type { BitReader } from "./bit-reader.js";
import {
  type Bin,
  type ChunkHead,
  type Conv1,
  cannotOverflow,
  codedCount,
  DELTAS,
  type Delta,
  MAX_SIZE_LOG,
  MODES,
  type Mode,
  offsetFieldBits,
  primaryWidth,
  type Variable,
  type VariableLayout,
  variableLayouts,
} from "./chunk.js";
import { damaged } from "./faults.js";
import { bitsPerValue, fractionBits, isUsableBase, middleOf } from "./number-types.js";
import { type StreamHeader, typeOfByte, unknownValue } from "./read-header.js";

const MAX_WINDOW_LOG = 24;

function readMode(reader: BitReader, dataType: DataType, header: StreamHeader): Mode {
  const number = reader.read(4);
  const name = MODES[number];
  if (name === undefined) throw unknownValue(`mode ${number}`, header);
  if (name === "classic") return { name };
  if (name === "dict") {
    const length = reader.read(25);
    reader.align("the dictionary's length");
    return { name, entries: reader.readBytes(length * bytesPerValue(dataType)) };
  }
  if (name === "intMult" && header.major === 0) {
    throw new CodecError(
      "unsupported_version",
      "the pcodec stream uses the GCD mode of pco 0.0.0, which was withdrawn and which no later " +
        "pcodec reads; decompress it with that release",
    );
  }
  if (isFloatType(dataType) === (name === "intMult")) {
    throw damaged(`mode ${name} does not apply to ${dataType}`);
  }
  if (name === "floatQuant") {
    const k = reader.read(8);
    if (k < 1 || k > fractionBits(dataType)) throw damaged(`${dataType} has no ${k} bits to split`);
    return { name, k };
  }
  const base = reader.readBig(bitsPerValue(dataType));
  if (name === "intMult" ? base > 0n : isUsableBase(base, dataType)) return { name, base };
  throw damaged(`the base of mode ${name} is zero or not finite`);
}

function readConv1(reader: BitReader, width: number): Conv1 {
  const quantization = reader.read(5);
  const bias = reader.readBig(64) - middleOf(64);
  const weights = Array.from({ length: 1 + reader.read(5) }, () => reader.read(32) - 2 ** 31);
  const conv: Conv1 = { name: "conv1", quantization, bias, weights };
  if (width > 32) throw damaged("conv1 deltas do not apply to 64-bit values");
  if (!cannotOverflow(conv, width)) throw damaged("the conv1 weights are too large");
  return conv;
}

function readDelta(reader: BitReader, width: number, header: StreamHeader): Delta {
  if (header.major < 3) {
    const order = reader.read(3);
    return order > 0 ? { name: "consecutive", order, onSecondary: false } : { name: "none" };
  }
  const number = reader.read(4);
  const name = DELTAS[number];
  if (name === undefined) throw unknownValue(`delta encoding ${number}`, header);
  if (name === "none") return { name };
  if (name === "conv1") return readConv1(reader, width);
  if (name === "consecutive") {
    const order = reader.read(3);
    if (order === 0) throw damaged("consecutive deltas have order 0");
    return { name, order, onSecondary: reader.read(1) === 1 };
  }
  const windowLog = 1 + reader.read(5);
  const stateLog = reader.read(4);
  if (windowLog > MAX_WINDOW_LOG || stateLog > windowLog) {
    throw damaged(`a lookback window of 2^${windowLog} with a state of 2^${stateLog} is invalid`);
  }
  return { name, windowLog, stateLog, onSecondary: reader.read(1) === 1 };
}

function readBins(reader: BitReader, layout: VariableLayout, coded: number): Variable {
  const { slot, width, stateCount } = layout;
  const sizeLog = reader.read(4);
  const binCount = reader.read(15);
  if (sizeLog > (binCount > 1 ? MAX_SIZE_LOG : 0) || binCount > 1 << sizeLog) {
    throw damaged(`${binCount} bins cannot have 2^${sizeLog} states`);
  }
  if (binCount === 0 && coded > 0) throw damaged(`${coded} values have no bins`);
  const bins: Bin[] = [];
  let weights = 0;
  while (bins.length < binCount) {
    const weight = 1 + reader.read(sizeLog);
    const lower = reader.readBig(width);
    const offsetBits = reader.read(offsetFieldBits(width));
    if (offsetBits > width) throw damaged(`a bin of ${width}-bit values takes ${offsetBits} bits`);
    bins.push({ weight, lower, offsetBits });
    weights += weight;
  }
  if (binCount > 0 && weights !== 1 << sizeLog) {
    throw damaged(`the bins' weights add up to ${weights}, not ${1 << sizeLog}`);
  }
  return { slot, width, stateCount, sizeLog, bins, deltaState: [], ansStates: [] };
}

/** Reads up to a chunk's first batch. Undefined at the end of the stream. */
export function readChunkHead(reader: BitReader, header: StreamHeader): ChunkHead | undefined {
  const dataType = typeOfByte(reader.read(8), header);
  if (dataType === undefined) return undefined;
  const count = 1 + reader.read(24);
  const mode = readMode(reader, dataType, header);
  const delta = readDelta(reader, primaryWidth(mode, dataType), header);
  const variables = variableLayouts(dataType, mode, delta).map((layout) =>
    readBins(reader, layout, codedCount(count, delta, layout)),
  );
  reader.align("a chunk's metadata");
  for (const { width, stateCount, sizeLog, deltaState, ansStates } of variables) {
    while (deltaState.length < stateCount) deltaState.push(reader.readBig(width));
    while (ansStates.length < 4) ansStates.push(reader.read(sizeLog));
  }
  reader.align("a page's metadata");
  return { dataType, count, mode, delta, variables };
}
