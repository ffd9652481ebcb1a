import {
  type CheckedArray,
  CodecError,
  contiguousStride,
  countValues,
  type DataType,
  outputArray,
  show,
  type TypedArray,
} from "@scicodecs/core/internal";
import { countBlocks, rankOf } from "../field.js";
import type { ZfpParams } from "../mode.js";
import { StreamInput } from "./input.js";
import { isPromoted, openWorkspace, recordStarts, selectSlab, type Workspace } from "./kernel.js";
import { copySlabOut } from "./slab-copy.js";
import { forEachSlab, longestBlockBits, type Slab } from "./slabs.js";

/** What a run of blocks holds, and where it starts. */
export interface StreamLayout<D extends DataType = DataType> {
  /** The type to return. The stream holds the one that it is promoted to. */
  dataType: D;
  shape: readonly number[];
  params: ZfpParams;
  bitOffset?: number;
}

export interface DecodeStreamOptions<D extends DataType = DataType> extends StreamLayout<D> {
  /** An array of the right type and length to decode into. */
  out?: unknown;
  /** Receives the bit at which each block starts. */
  blockOffsets?: Float64Array;
}

export function truncated(bytes: Uint8Array, { dataType, shape }: StreamLayout): CodecError {
  return new CodecError(
    "corrupt_data",
    `the zfp stream of ${bytes.length} bytes ends before its ${dataType} array of shape ` +
      `${show(shape)} does; it is cut short or damaged, or was written with other settings`,
  );
}

/** Refuses a stream too short for its shape, before anything is allocated on that shape's word. */
export function checkStreamLength(bytes: Uint8Array, layout: StreamLayout): void {
  const { shape, params, bitOffset = 0 } = layout;
  rankOf(shape);
  const leastBits = countBlocks(shape) * Math.max(params.minbits, 1);
  if (bitOffset + leastBits > 8 * bytes.length) throw truncated(bytes, layout);
}

/** Copies the slab out of the kernel, in the caller's type. */
function storeSlab(workspace: Workspace, to: CheckedArray, slab: Slab): void {
  if (isPromoted(to.dataType)) {
    workspace.kernel.exports.demote(workspace.slab, countValues(slab.shape));
  }
  copySlabOut(workspace, to, slab);
}

function readSlabs(
  bytes: Uint8Array,
  layout: StreamLayout,
  data: TypedArray | undefined,
  blockOffsets: Float64Array | undefined,
): number {
  const { dataType, params } = layout;
  const shape = layout.shape.length > 0 ? [...layout.shape] : [1];
  const workspace = openWorkspace(dataType, shape.length, params);
  const { exports } = workspace.kernel;
  const input = new StreamInput(workspace, bytes);
  const target = data && { data, dataType, shape, stride: contiguousStride(shape) };
  const blockBits = longestBlockBits(dataType, shape.length, params);
  let bitsRead = layout.bitOffset ?? 0;
  forEachSlab(dataType, shape, blockBits, (slab) => {
    const at = input.load(bitsRead, slab.blocks * blockBits);
    const shift = bitsRead - at;
    selectSlab(workspace, slab.shape);
    bitsRead = shift + exports.decodeSlab(at, slab.blocks, workspace.starts, target !== undefined);
    if (bitsRead > 8 * bytes.length) throw truncated(bytes, layout);
    if (target) storeSlab(workspace, target, slab);
    if (blockOffsets) {
      const ofSlab = blockOffsets.subarray(slab.firstBlock, slab.firstBlock + slab.blocks);
      recordStarts(workspace, ofSlab, shift);
    }
  });
  return bitsRead;
}

export function overlaps(a: ArrayBufferView, b: ArrayBufferView): boolean {
  return (
    a.buffer === b.buffer &&
    a.byteOffset < b.byteOffset + b.byteLength &&
    b.byteOffset < a.byteOffset + a.byteLength
  );
}

/** The values in C order. `bitsRead` is where the last block ends, from the start of `bytes`. */
export function decodeStream<D extends DataType>(
  bytes: Uint8Array,
  options: DecodeStreamOptions<D>,
): { data: TypedArray<D>; bitsRead: number } {
  checkStreamLength(bytes, options);
  const data = outputArray(options.out, options.dataType, countValues(options.shape));
  const source = options.out !== undefined && overlaps(bytes, data) ? bytes.slice() : bytes;
  return { data, bitsRead: readSlabs(source, options, data, options.blockOffsets) };
}

/** Finds the bit at which each block starts, without making values. Returns where the last ends. */
export function indexBlocks(
  bytes: Uint8Array,
  layout: StreamLayout,
  blockOffsets?: Float64Array,
): number {
  checkStreamLength(bytes, layout);
  return readSlabs(bytes, layout, undefined, blockOffsets);
}
