import { type DataType, type Kernel, lazyKernel } from "@scicodecs/core/internal";
import { STREAM_TYPES, streamTypeOf } from "../field.js";
import { wasm } from "../generated/zfp.js";
import { LONGEST_BLOCK, type ZfpParams } from "../mode.js";
import { SLAB_BYTES } from "./slabs.js";

/** See kernel/zfp.ts. Addresses are in bytes, and positions in the stream are in bits. */
export interface ZfpExports {
  setTypes(streamType: number, source: number, rank: number): void;
  setParams(minbits: number, maxbits: number, maxprec: number, minexp: number): void;
  setChecks(
    on: boolean,
    tolerance: number,
    firstSuspect: number,
    wrapsAt: number,
    wrapsFrom: number,
  ): void;
  setSlab(address: number, nx: number, ny: number, nz: number, nw: number): void;
  encodeSlab(at: number, blocks: number, starts: number): number;
  decodeSlab(at: number, blocks: number, starts: number, withValues: boolean): number;
  promote(from: number, to: number, count: number): void;
  demote(values: number, count: number): void;
  firstTooLarge(values: number, count: number): number;
  fault: { value: number };
  faultIndex: { value: number };
  faultError: { value: number };
}

/** The types that need converting, in the order of the kernel's `Source`, which starts at 1. */
const PROMOTED: DataType[] = ["int8", "uint8", "int16", "uint16", "float16", "uint32", "uint64"];

/** How far the kernel may touch memory past the end of a buffer's contents. */
export const SLACK_BYTES = 256;

/** No exponent is this large, so a `minexp` beyond it acts as it does. */
const FAR_EXPONENT = 2 ** 14;

/** The kernel, set up for one stream, and the addresses of the buffers in its workspace. */
export interface Workspace {
  kernel: Kernel<ZfpExports>;
  /** The position of each block of the slab. */
  starts: number;
  /** A slab of 8-bit or 16-bit values, before it is promoted. */
  narrow: number;
  slab: number;
  /** Compressed bytes. Its user reserves as much as it needs. */
  stream: number;
}

const loadKernel = /* @__PURE__ */ lazyKernel<ZfpExports>(wasm);

export function isPromoted(dataType: DataType): boolean {
  return PROMOTED.includes(dataType);
}

export function openWorkspace(dataType: DataType, rank: number, params: ZfpParams): Workspace {
  const kernel = loadKernel();
  const streamType = STREAM_TYPES.indexOf(streamTypeOf(dataType));
  kernel.exports.setTypes(streamType, PROMOTED.indexOf(dataType) + 1, rank);
  kernel.exports.setParams(
    params.minbits,
    Math.min(params.maxbits, LONGEST_BLOCK),
    params.maxprec,
    Math.max(Math.min(params.minexp, FAR_EXPONENT), -FAR_EXPONENT),
  );
  const starts = kernel.workspace;
  const narrow = starts + SLAB_BYTES / 4;
  const slab = narrow + SLAB_BYTES / 2 + SLACK_BYTES;
  return { kernel, starts, narrow, slab, stream: slab + SLAB_BYTES + SLACK_BYTES };
}

/** Makes the stream buffer at least this long. Views of memory go stale. */
export function reserveStream({ kernel, stream }: Workspace, byteLength: number): void {
  kernel.reserve(stream - kernel.workspace + byteLength + SLACK_BYTES);
}

export function selectSlab({ kernel, slab }: Workspace, shape: readonly number[]): void {
  const extent = (axis: number): number =>
    axis < shape.length ? shape[shape.length - 1 - axis] : 1;
  kernel.exports.setSlab(slab, extent(0), extent(1), extent(2), extent(3));
}

/** Copies the positions of a slab's blocks out of the kernel, moved by `shift` bits. */
export function recordStarts(
  { kernel, starts }: Workspace,
  blockOffsets: Float64Array,
  shift: number,
): void {
  const positions = new Uint32Array(kernel.bytes.buffer, starts, blockOffsets.length);
  for (let i = 0; i < positions.length; i++) blockOffsets[i] = positions[i] + shift;
}
