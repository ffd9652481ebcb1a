import { dataTypeOf, quantisationBound, summarize, usualStep } from "@scicodecs/samples";
import type { NdArray } from "scicodecs";
import { flacArrayCodec, zfpCodec } from "scicodecs/zarr";
import type { DataType } from "zarrita";

const CHUNK_VALUES = 2 ** 18;
const LONGEST_STREAM = 2 ** 16;

/** Time series go to FLAC, and so does an array with more axes than zfp takes. */
function suitsFlac(shape: number[]): boolean {
  const [samples, ...others] = shape.toReversed();
  const isSeries = samples >= 1000 && others.every((extent) => samples > 8 * extent);
  return isSeries || shape.length === 1 || shape.length > 4;
}

/** Blocks that are about as long on every axis. */
function fieldChunks(shape: number[]): number[] {
  const edge = 4 * Math.ceil(CHUNK_VALUES ** (1 / shape.length) / 4);
  return shape.map((extent) => Math.min(extent, edge));
}

/** Long streams, and as many of them as fill a chunk. */
function streamChunks(shape: number[]): number[] {
  const chunk: number[] = [];
  for (let axis = shape.length - 1, room = CHUNK_VALUES; axis >= 0; axis--) {
    const longest = Math.min(room, LONGEST_STREAM);
    chunk[axis] = Math.ceil(shape[axis] / Math.ceil(shape[axis] / longest));
    room = Math.floor(room / chunk[axis]);
  }
  return chunk;
}

/** Options for `zarr.create`, and the largest error that they allow. Integers are kept exactly. */
export function chooseSettings({ data, shape }: NdArray) {
  const dtype = dataTypeOf(data) as DataType;
  if (!dtype.startsWith("float")) {
    const codecs = [flacArrayCodec()];
    return { dtype, codecs, chunkShape: streamChunks(shape), fillValue: 0, bound: 0 };
  }
  const step = usualStep(data);
  const floats = { dtype, fillValue: Number.NaN };
  if (suitsFlac(shape)) {
    const codecs = [flacArrayCodec({ quanta: step })];
    const bound = quantisationBound(data, step);
    return { ...floats, codecs, chunkShape: streamChunks(shape), bound };
  }
  // Lossy zfp cannot hold NaN or infinity, so these go in a mask.
  const codecs = [zfpCodec({ tolerance: step, masked: summarize(data).missing > 0 })];
  return { ...floats, codecs, chunkShape: fieldChunks(shape), bound: step };
}
