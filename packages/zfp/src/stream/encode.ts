import {
  bytesPerValue,
  type CheckedArray,
  CodecError,
  coordinatesOf,
  countValues,
} from "@scicodecs/core/internal";
import { countBlocks, rankOf } from "../field.js";
import { type BitString, formatHeader, formatModeHeader } from "../header.js";
import type { ZfpParams } from "../mode.js";
import { blockPrefixBits, fixedBlockBits, usesReversibleCoder } from "../params.js";
import type { WordBits } from "./bits.js";
import { FAULTS, type Fault, faultError, indexInBlocks } from "./faults.js";
import { isPromoted, openWorkspace, recordStarts, selectSlab, type Workspace } from "./kernel.js";
import { StreamOutput } from "./output.js";
import { copySlabIn } from "./slab-copy.js";
import { forEachSlab, longestBlockBits, type Slab } from "./slabs.js";
import { checksFor, promotionScale } from "./trust.js";

export interface EncodeChecks {
  /** Refuse what would not come back as promised. The default is true. */
  check?: boolean;
  /** The error promised for every value, which `params` only knows as a power of two. */
  tolerance?: number;
}

export interface EncodeBlocksOptions extends EncodeChecks {
  /** The bits that come before the first block. */
  prefix?: BitString;
  /** Where the array lies in a larger one. It is added to the index in an error's message. */
  origin?: readonly number[];
  /** Receives the bit at which each block starts. */
  blockOffsets?: Float64Array;
  /** The word that `bytes` is padded to with zeros. The default is 8. */
  wordBits?: WordBits;
}

export interface EncodeStreamOptions extends EncodeChecks {
  /** "mode" is the magic and the mode, without type and shape. The default is "none". */
  header?: "full" | "mode" | "none";
  /** The default is 64. */
  wordBits?: WordBits;
}

function checkRoomForPrefix({ dataType }: CheckedArray, params: ZfpParams): void {
  const least = blockPrefixBits(dataType, usesReversibleCoder(params));
  if (params.maxbits >= least) return;
  throw new CodecError(
    "invalid_config",
    `maxbits ${params.maxbits} is too low for ${dataType}, ` +
      `whose blocks need ${least} bits before any value is stored`,
  );
}

/** Copies a slab into the kernel, in the type that the stream holds. */
function loadSlab(workspace: Workspace, array: CheckedArray, slab: Slab): Fault | undefined {
  const { kernel } = workspace;
  const { shape } = slab;
  const count = countValues(shape);
  const isNarrow = bytesPerValue(array.dataType) < 4;
  const address = isNarrow ? workspace.narrow : workspace.slab;
  copySlabIn(workspace, address, array, slab);
  selectSlab(workspace, shape);
  if (isNarrow) kernel.exports.promote(address, workspace.slab, count);
  if (isNarrow || !isPromoted(array.dataType)) return undefined;
  const position = kernel.exports.firstTooLarge(address, count);
  if (position < 0) return undefined;
  const index = coordinatesOf(position, shape).map((at, axis) => at + slab.start[axis]);
  return { kind: "unsigned", index };
}

function kernelFault({ kernel }: Workspace, array: CheckedArray, slab: Slab): Fault {
  const { fault, faultIndex, faultError: error } = kernel.exports;
  return {
    kind: FAULTS[fault.value - 1],
    index: indexInBlocks(slab, faultIndex.value),
    error: error.value / promotionScale(array.dataType),
  };
}

/** The blocks of an array, after `prefix`. `bits` is the exact length of both together. */
export function encodeBlocks(
  source: CheckedArray,
  params: ZfpParams,
  options: EncodeBlocksOptions = {},
): BitString {
  const { check = true, tolerance = 0, prefix, origin, blockOffsets, wordBits = 8 } = options;
  const array = source.shape.length > 0 ? source : { ...source, shape: [1], stride: [1] };
  const { dataType, shape } = array;
  const rank = rankOf(shape);
  if (check) checkRoomForPrefix(array, params);

  const workspace = openWorkspace(dataType, rank, params);
  const { exports } = workspace.kernel;
  const checks = checksFor(dataType, rank, params, check, tolerance);
  exports.setChecks(
    checks.on,
    checks.tolerance,
    checks.firstSuspect,
    checks.wrapsAt,
    checks.wrapsFrom,
  );

  const blockBits = longestBlockBits(dataType, rank, params);
  const knownBits = (fixedBlockBits(params, dataType) ?? 0) * countBlocks(shape);
  const output = new StreamOutput(workspace, prefix, knownBits, wordBits);
  forEachSlab(dataType, shape, blockBits, (slab) => {
    output.makeRoom(slab.blocks * blockBits);
    const refused = loadSlab(workspace, array, slab);
    const end = refused ? 0 : exports.encodeSlab(output.position, slab.blocks, workspace.starts);
    if (end === 0) {
      throw faultError(array, refused ?? kernelFault(workspace, array, slab), tolerance, origin);
    }
    if (blockOffsets) {
      const ofSlab = blockOffsets.subarray(slab.firstBlock, slab.firstBlock + slab.blocks);
      recordStarts(workspace, ofSlab, output.bits - output.position);
    }
    output.position = end;
  });
  return output.finish();
}

/** A whole stream: its header if it has one, its blocks, and its padding. */
export function encodeStream(
  array: CheckedArray,
  params: ZfpParams,
  { header = "none", wordBits = 64, check, tolerance }: EncodeStreamOptions = {},
): Uint8Array {
  let prefix: BitString | undefined;
  if (header === "full") prefix = formatHeader(array.dataType, array.shape, params);
  if (header === "mode") prefix = formatModeHeader(params);
  return encodeBlocks(array, params, { prefix, wordBits, check, tolerance }).bytes;
}
