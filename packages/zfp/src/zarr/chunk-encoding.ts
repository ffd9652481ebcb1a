import type { TypedArray } from "@scicodecs/core";
import {
  type CheckedArray,
  type ChunkSpec,
  CodecError,
  contiguousValues,
  coordinatesOf,
  show,
} from "@scicodecs/core/internal";
import {
  appendTrailer,
  encodeMask,
  findHoles,
  type Mask,
  maskAt,
} from "@scicodecs/format/internal";
import { rankOf } from "../field.js";
import { toleranceOf, type ZfpMode } from "../mode.js";
import { checkRate, paramsOf, usesReversibleCoder } from "../params.js";
import { encodeStream } from "../stream/encode.js";
import { findPadding } from "./edge-padding.js";
import { fillHoles } from "./fill-holes.js";

export type HeaderKind = "full" | "mode" | "none";

// Without a tolerance there is no bound to break, but a block's error grows with its largest value.
// A fill value this many times the data would take ten bits from each of its neighbours.
const SENTINEL_RATIO = 1024;

class ChunkEncoder {
  readonly lossless: boolean;
  readonly stream: (array: CheckedArray) => Uint8Array;

  constructor({ dataType, shape }: CheckedArray, mode: ZfpMode, header: HeaderKind) {
    const rank = rankOf(shape);
    checkRate(mode, dataType, rank);
    const params = paramsOf(mode, dataType, rank);
    this.lossless = usesReversibleCoder(params);
    this.stream = (array) => encodeStream(array, params, { header, tolerance: toleranceOf(mode) });
  }

  withTrailer(array: CheckedArray, mask: Mask | undefined): Uint8Array {
    return appendTrailer({
      stream: this.stream(mask ? fillHoles(array, mask.holes) : array),
      mask: mask ? encodeMask(mask, array.shape) : new Uint8Array(0),
    });
  }
}

/** A `zfp-masked` chunk. */
export function encodeMaskedChunk(
  array: CheckedArray,
  mode: ZfpMode,
  chunk: ChunkSpec,
): Uint8Array {
  const encoder = new ChunkEncoder(array, mode, "none");
  const mask = encoder.lossless ? undefined : findHoles(contiguousValues(array), chunk.fillValue);
  return encoder.withTrailer(array, mask);
}

function dwarfsOtherValues(values: TypedArray, fillValue: number | bigint): boolean {
  if (!fillValue || values.indexOf(fillValue as never) < 0) return false;
  let largest = -1;
  for (let i = 0; i < values.length; i++) {
    if (values[i] !== fillValue) largest = Math.max(largest, Math.abs(Number(values[i])));
  }
  return largest >= 0 && Math.abs(Number(fillValue)) > SENTINEL_RATIO * (largest || 1);
}

function refuseInnerHoles(
  values: TypedArray,
  shape: number[],
  sentinel: number | bigint | null,
  padding: Uint8Array | undefined,
): void {
  const inner = findHoles(values, sentinel)?.holes.findIndex(
    (hole, i) => hole > 0 && !padding?.[i],
  );
  if (inner === undefined || inner < 0) return;
  const what = values[inner] === sentinel ? `the fill value ${sentinel}` : values[inner];
  throw new CodecError(
    "unsupported_data",
    `lossy zfp cannot hold ${what} at index ${show(coordinatesOf(inner, shape))} of this chunk; ` +
      "use the zfp-masked codec, which keeps missing values, or reversible mode",
  );
}

/** A chunk that other implementations read: libzfp's own bytes wherever those are sound. */
export function encodePlainChunk(
  array: CheckedArray,
  mode: ZfpMode,
  { fillValue, shape, bigEndian }: ChunkSpec,
  header: HeaderKind,
): Uint8Array {
  if (bigEndian) {
    throw new CodecError(
      "unsupported_data",
      "Python would read a big-endian zfp array with its bytes swapped; use a little-endian dtype",
    );
  }
  const encoder = new ChunkEncoder(array, mode, header);
  if (encoder.lossless || fillValue === null) return encoder.stream(array);

  const values = contiguousValues(array);
  const isSentinel = toleranceOf(mode) === 0 && dwarfsOtherValues(values, fillValue);
  let refusal: unknown;
  try {
    if (!isSentinel) return encoder.stream(array);
  } catch (error) {
    if (!(error instanceof CodecError && error.code === "unsupported_data")) throw error;
    refusal = error;
  }
  const padding = findPadding(values, shape, fillValue);
  const spoils = isSentinel || dwarfsOtherValues(values, fillValue);
  refuseInnerHoles(values, shape, spoils ? fillValue : null, padding);
  if (!padding) throw refusal;
  return encoder.withTrailer(array, maskAt(values, padding));
}
