import {
  allocate,
  CodecError,
  coordinatesOf,
  countValues,
  type DataType,
  show,
} from "@scicodecs/core/internal";

/** The data types that FLAC streams can hold: every integer type, float32 and float64. */
export type StreamDataType = Exclude<DataType, "float16">;

/** Where each stream lies and how it is scaled: one entry for each stream, in C order. */
export interface StreamTable {
  /** The position of each stream's first byte, with the streams laid end to end. */
  starts: Float64Array;
  /** The compressed size of each stream. */
  byteLengths: Float64Array;
  /** Floats only. A value is `offset + (1 / gain) * integer`, in the array's own type. */
  offsets?: Float32Array | Float64Array;
  /** Floats only: the inverse of each stream's quantum. */
  gains?: Float32Array | Float64Array;
}

export type Scales = Pick<StreamTable, "offsets" | "gains">;

/** A compressed array: one FLAC file for each run along the last axis, in C order. */
export interface StreamSet extends Scales {
  dataType: StreamDataType;
  /** At least one axis. */
  shape: number[];
  /** A stream of no samples has no bytes. */
  streams: Uint8Array[];
}

// A FLAC frame holds fewer than 65,536 samples, and takes more than 8 bytes.
const MAX_SAMPLES_PER_BYTE = 8192;

export function streamCountOf(shape: readonly number[]): number {
  return countValues(shape.slice(0, -1));
}

export function streamLengthOf(shape: readonly number[]): number {
  return shape[shape.length - 1];
}

/** A stream as error messages name it: by its index, or by its coordinates if it has several. */
export function streamName(index: number, shape: readonly number[]): string {
  return `stream ${shape.length > 2 ? show(coordinatesOf(index, shape.slice(0, -1))) : index}`;
}

export function totalBytes(streams: readonly Uint8Array[]): number {
  return streams.reduce((sum, stream) => sum + stream.length, 0);
}

/** The table of streams that are laid end to end from `firstByte`. It shares their scales. */
export function streamTableOf({ streams, offsets, gains }: StreamSet, firstByte = 0): StreamTable {
  const starts = allocate("float64", streams.length);
  const byteLengths = allocate("float64", streams.length);
  let start = firstByte;
  streams.forEach((stream, index) => {
    starts[index] = start;
    byteLengths[index] = stream.length;
    start += stream.length;
  });
  return offsets ? { starts, byteLengths, offsets, gains } : { starts, byteLengths };
}

export function corruptStream(index: number, shape: readonly number[], fault: string): CodecError {
  return new CodecError("corrupt_data", `${streamName(index, shape)}: ${fault}`);
}

/** Refuses a stream too short for its samples, so that no shape is believed without the bytes. */
export function checkStreamSize(byteLength: number, index: number, shape: readonly number[]): void {
  const samples = streamLengthOf(shape);
  if (samples <= byteLength * MAX_SAMPLES_PER_BYTE) return;
  throw corruptStream(index, shape, `${byteLength} bytes cannot hold ${samples} samples`);
}

export function checkScale(scales: Scales, index: number, shape: readonly number[]): void {
  if (!scales.offsets || !scales.gains) return;
  const offset = scales.offsets[index];
  const gain = scales.gains[index];
  if (Number.isFinite(offset) && Number.isFinite(gain) && gain !== 0) return;
  throw corruptStream(index, shape, `offset ${offset} and gain ${gain} give no finite values`);
}
