// What a worker does with a piece. It returns the buffers that it was sent, to be used again.
import type { DataType } from "@scicodecs/core/internal";
import type { ZfpParams } from "../mode.js";
import { decodeStream, type StreamLayout } from "../stream/decode.js";
import { type EncodeBlocksOptions, encodeBlocks } from "../stream/encode.js";
import { valuesIn } from "./carriers.js";

export interface PieceLayout {
  dataType: DataType;
  shape: number[];
  stride: number[];
}

export const pieceJobs = {
  encodePiece(
    carrier: Uint8Array,
    layout: PieceLayout,
    params: ZfpParams,
    options: EncodeBlocksOptions,
  ) {
    const data = valuesIn(carrier, layout);
    return { carrier, coded: encodeBlocks({ ...layout, data }, params, options) };
  },

  decodePiece(input: Uint8Array, byteLength: number, layout: StreamLayout, output: Uint8Array) {
    const out = valuesIn(output, layout);
    const { bitsRead } = decodeStream(input.subarray(0, byteLength), { ...layout, out });
    return { input, output, bitsRead };
  },
};

export type PieceJobs = typeof pieceJobs;
