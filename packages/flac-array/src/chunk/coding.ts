import type { DataType, TypedArray } from "@scicodecs/core";
import {
  type CheckedArray,
  CodecError,
  contiguousValues,
  isFloatType,
  sameShape,
  show,
} from "@scicodecs/core/internal";
import {
  decodeFrame,
  decodeMask,
  encodeFrame,
  encodeMask,
  findHoles,
  type Mask,
  restoreHoles,
} from "@scicodecs/format/internal";
import { decodeSelection } from "../array/decode-streams.js";
import { checkEncodeSettings, checkStreamArray } from "../array/encode-options.js";
import { encodeStreams, streamsOfArray } from "../array/encode-streams.js";
import { checkSelection } from "../array/selection.js";
import { isOutlier, withHolesFilled } from "./hole-filling.js";
import type { ChunkSettings } from "./settings.js";

function frameShapeOf(shape: number[]): number[] {
  return shape.length === 0 ? [1] : shape;
}

/** One chunk as a frame. Non-finite values and `fillValue` come back exactly. */
export function encodeChunk(
  chunk: CheckedArray,
  chunkSettings: ChunkSettings,
  fillValue: number | bigint | null,
): Uint8Array {
  const data = contiguousValues(chunk);
  const array = checkStreamArray({ data, shape: frameShapeOf(chunk.shape) });
  const settings = checkEncodeSettings({ ...chunkSettings }, array);
  const run = { ...streamsOfArray(array), rewritable: true };
  const frameWith = (mask?: Mask): Uint8Array => {
    const set = encodeStreams(mask ? withHolesFilled(run, mask.holes) : run, settings);
    return encodeFrame({ ...set, mask: mask && encodeMask(mask, array.shape) });
  };
  if (isFloatType(array.dataType)) return frameWith(findHoles(data, fillValue));

  const plain = frameWith();
  if (fillValue === null || !isOutlier(data, fillValue)) return plain;
  const masked = frameWith(findHoles(data, fillValue));
  return masked.length < plain.length ? masked : plain;
}

/** A frame's values in C order. It must hold the type and shape that its container says. */
export function decodeChunk(
  bytes: Uint8Array,
  chunk: { dataType: DataType; shape: number[] },
  out?: TypedArray,
): TypedArray {
  const frame = decodeFrame(bytes);
  const { dataType, shape, mask } = frame;
  if (dataType !== chunk.dataType || !sameShape(shape, frameShapeOf(chunk.shape))) {
    throw new CodecError(
      "corrupt_data",
      `the flac-array chunk holds ${dataType} of shape ${show(shape)}, ` +
        `but the array's metadata says ${chunk.dataType} of shape ${show(chunk.shape)}`,
    );
  }
  const values = decodeSelection(frame, checkSelection({}, shape), out);
  if (mask) restoreHoles(values, decodeMask(mask, dataType, values.length));
  return values;
}
