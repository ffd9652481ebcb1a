import {
  allocate,
  type CheckedArray,
  checkArray,
  checkOptions,
  contiguousStride,
  copyArray,
  countValues,
  type NdArray,
  PARALLEL_KEYS,
  type ParallelOptions,
  permuteAxes,
  runPieces,
  subArray,
  takeTurns,
} from "@scicodecs/core/internal";
import { COMPRESS_KEYS, planCompress, type ZfpCompressOptions } from "../compress.js";
import { countBlocks } from "../field.js";
import { type BitString, formatHeader } from "../header.js";
import { workerScript } from "../manifest.js";
import { fixedBlockBits } from "../params.js";
import { copyBits, paddedBytes } from "../stream/bits.js";
import { encodeStream } from "../stream/encode.js";
import type { Slab } from "../stream/slabs.js";
import { byteLengthOf, Carriers, valuesIn } from "./carriers.js";
import type { PieceJobs, PieceLayout } from "./jobs.js";
import { piecesOf } from "./pieces.js";

/** Copies a piece in the order in which it lies in memory, and leaves transposing to the worker. */
function loadPiece(carrier: Uint8Array, array: CheckedArray, { start, shape }: Slab): PieceLayout {
  const { dataType } = array;
  const order = [...shape.keys()].sort((a, b) => array.stride[b] - array.stride[a]);
  const source = permuteAxes(subArray(array, start, shape), order);
  const steps = contiguousStride(source.shape);
  copyArray({ ...source, data: valuesIn(carrier, { dataType, shape }), stride: steps }, source);
  return { dataType, shape, stride: shape.map((_, axis) => steps[order.indexOf(axis)]) };
}

export async function compressInWorkers(
  given: NdArray,
  options?: ZfpCompressOptions & ParallelOptions,
): Promise<Uint8Array> {
  const checked = checkArray(given);
  const fields = checkOptions(options, "the zfp options", [...COMPRESS_KEYS, ...PARALLEL_KEYS]);
  const plan = planCompress(checked, fields);
  const { params, check, tolerance, wordBits } = plan;
  const array = checked.shape.length > 0 ? checked : { ...checked, shape: [1], stride: [1] };
  const { dataType, shape } = array;
  // No worker sees an empty array, so the encoder checks its settings here.
  if (countValues(shape) === 0) encodeStream(array, params, plan);

  const header: BitString =
    plan.header === "full"
      ? formatHeader(dataType, shape, params)
      : { bytes: new Uint8Array(0), bits: 0 };
  const newStream = (blockBits: number): Uint8Array => {
    const bytes = allocate("uint8", paddedBytes(header.bits + blockBits, wordBits));
    copyBits(bytes, 0, header);
    return bytes;
  };
  // At a fixed rate each piece has its place from the start. Otherwise they wait for the last.
  const blockBits = fixedBlockBits(params, dataType) ?? 0;
  const fixed = blockBits > 0 ? newStream(blockBits * countBlocks(shape)) : undefined;
  const parts: BitString[] = [];

  const pieces = piecesOf(dataType, shape, params);
  const carriers = new Carriers(byteLengthOf({ dataType, shape: pieces[0]?.shape ?? shape }));
  await runPieces<PieceJobs, "encodePiece">(
    workerScript(),
    {
      count: pieces.length,
      job: "encodePiece",
      args(piece) {
        const carrier = carriers.take();
        const layout = loadPiece(carrier, array, pieces[piece]);
        return [carrier, layout, params, { check, tolerance, origin: pieces[piece].start }];
      },
      collect({ carrier, coded }, piece) {
        carriers.giveBack(carrier);
        if (fixed) copyBits(fixed, header.bits + blockBits * pieces[piece].firstBlock, coded);
        else parts[piece] = coded;
      },
    },
    fields,
  );
  if (fixed) return fixed;

  const joined = newStream(parts.reduce((sum, part) => sum + part.bits, 0));
  let at = header.bits;
  await takeTurns(parts, options?.signal, (part) => {
    copyBits(joined, at, part);
    at += part.bits;
  });
  return joined;
}
