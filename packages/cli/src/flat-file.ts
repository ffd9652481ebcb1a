// Plain values in a file: the body of a `.npy` file, or raw binary.
import {
  asBytes,
  bytesPerValue,
  countValues,
  newArray,
  paste,
  type Region,
  unravel,
} from "@scicodecs/containers";
import type { DataType, StridedArray } from "scicodecs";
import { Refusal } from "./errors.js";
import { readInto, withFile, writeAll } from "./files.js";

export interface FlatFile {
  path: string;
  dataType: DataType;
  shape: number[];
  dataOffset: number;
  fortranOrder?: boolean;
  bigEndian?: boolean;
}

/** Visits each stretch of a region that is unbroken in a C-order file, with its part of `bytes`. */
function forEachRun(
  { shape, dataType, dataOffset }: FlatFile,
  region: Region,
  bytes: Uint8Array,
  visit: (run: Uint8Array, position: number) => void,
): void {
  const width = bytesPerValue(dataType);
  const cut = Math.max(
    0,
    region.shape.findLastIndex((extent, axis) => extent < shape[axis]),
  );
  const outer = region.shape.slice(0, cut);
  const length = countValues(region.shape.slice(cut)) * width;
  for (let run = 0; run * length < bytes.length; run++) {
    const steps = unravel(run, outer);
    const index = region.start.reduce(
      (sum, first, axis) => sum * shape[axis] + first + (steps[axis] ?? 0),
      0,
    );
    visit(bytes.subarray(run * length, (run + 1) * length), dataOffset + index * width);
  }
}

function swapBytes({ data }: StridedArray): void {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  if (data.BYTES_PER_ELEMENT === 2) bytes.swap16();
  if (data.BYTES_PER_ELEMENT === 4) bytes.swap32();
  if (data.BYTES_PER_ELEMENT === 8) bytes.swap64();
}

export function readFlat(flat: FlatFile, region: Region): StridedArray {
  const out = newArray(flat.dataType, region.shape);
  if (flat.fortranOrder) {
    const { data, stride } = readFlat(
      { ...flat, shape: flat.shape.toReversed(), fortranOrder: false },
      { start: region.start.toReversed(), shape: region.shape.toReversed() },
    );
    paste(out, { data, shape: region.shape, stride: stride.toReversed() });
    return out;
  }
  withFile(flat.path, "r", (file) =>
    forEachRun(flat, region, asBytes(out.data), (run, position) => {
      if (readInto(file, run, position).length === run.length) return;
      throw new Refusal(`${flat.path} ends early; was it changed meanwhile?`);
    }),
  );
  if (flat.bigEndian) swapBytes(out);
  return out;
}

/** Into an existing file of little-endian values in C order. */
export function writeFlat(flat: FlatFile, region: Region, bytes: Uint8Array): void {
  withFile(flat.path, "r+", (file) =>
    forEachRun(flat, region, bytes, (run, position) => writeAll(file, run, position)),
  );
}
