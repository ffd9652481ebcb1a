import {
  CodecError,
  checkBytes,
  checkOptions,
  contiguousStride,
  copyArray,
  countValues,
  type DataType,
  type Fields,
  outputArray,
  PARALLEL_KEYS,
  type ParallelOptions,
  runPieces,
  subArray,
  type TypedArray,
} from "@scicodecs/core/internal";
import {
  DECOMPRESS_KEYS,
  type DecompressPlan,
  planDecompress,
  resultOf,
  type ZfpDecompressed,
  type ZfpDecompressOptions,
} from "../decompress.js";
import { countBlocks } from "../field.js";
import { workerScript } from "../manifest.js";
import { fixedBlockBits } from "../params.js";
import { checkStreamLength, overlaps, truncated } from "../stream/decode.js";
import { longestBlockBits } from "../stream/slabs.js";
import { byteLengthOf, Carriers, valuesIn } from "./carriers.js";
import type { PieceJobs } from "./jobs.js";
import { piecesOf } from "./pieces.js";

/** Fills `data`, and returns the bit at which the last block ends. */
async function decodePieces(
  bytes: Uint8Array,
  plan: DecompressPlan,
  data: TypedArray,
  options: Fields,
): Promise<number> {
  const { dataType, params, bitOffset } = plan;
  const shape = plan.shape.length > 0 ? plan.shape : [1];
  const target = { data, shape, stride: contiguousStride(shape) };
  const pieces = piecesOf(dataType, shape, params);
  const blockBits = fixedBlockBits(params, dataType);
  const longest = longestBlockBits(dataType, shape.length, params);
  const mostBytes = (piece: number): number => Math.ceil((pieces[piece].blocks * longest) / 8) + 1;
  const inputs = new Carriers(pieces.length > 0 ? Math.min(mostBytes(0), bytes.length) : 0);
  const outputs = new Carriers(byteLengthOf({ dataType, shape: pieces[0]?.shape ?? shape }));

  // Where blocks differ in length, only decoding one piece shows where the next starts.
  let end = bitOffset + (blockBits ?? 0) * countBlocks(shape);
  const follow = ({ bitsRead }: { bitsRead: number }): void => {
    end += bitsRead - (end % 8);
  };
  await runPieces<PieceJobs, "decodePiece">(
    workerScript(),
    {
      count: pieces.length,
      job: "decodePiece",
      follow: blockBits ? undefined : follow,
      args(piece) {
        const start = blockBits ? bitOffset + blockBits * pieces[piece].firstBlock : end;
        const first = Math.floor(start / 8);
        const window = bytes.subarray(first, first + mostBytes(piece));
        const input = inputs.take();
        input.set(window);
        const layout = { dataType, shape: pieces[piece].shape, params, bitOffset: start % 8 };
        return [input, window.length, layout, outputs.take()];
      },
      collect({ input, output }, piece) {
        const { start, shape } = pieces[piece];
        const values = valuesIn(output, { dataType, shape });
        copyArray(subArray(target, start, shape), {
          data: values,
          shape,
          stride: contiguousStride(shape),
        });
        inputs.giveBack(input);
        outputs.giveBack(output);
      },
    },
    options,
  );
  return end;
}

export async function decompressInWorkers<D extends DataType = DataType>(
  stream: Uint8Array | ArrayBuffer,
  options?: ZfpDecompressOptions<D> & ParallelOptions,
): Promise<ZfpDecompressed<D>> {
  const given = checkBytes(stream);
  const fields = checkOptions(options, "the zfp options", [...DECOMPRESS_KEYS, ...PARALLEL_KEYS]);
  const plan = planDecompress(given, fields);
  checkStreamLength(given, plan);
  const data = outputArray(plan.out, plan.dataType, countValues(plan.shape));
  const bytes = overlaps(given, data) ? given.slice() : given;
  const bitsRead = await decodePieces(bytes, plan, data, fields).catch((error: unknown) => {
    // A worker's message would give the length and the shape of its piece.
    const isCutShort = error instanceof CodecError && error.code === "corrupt_data";
    throw isCutShort ? truncated(bytes, plan) : error;
  });
  return resultOf(bytes, plan, { data, bitsRead });
}
