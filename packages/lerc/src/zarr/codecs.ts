import {
  type ArrayCodec,
  type ChunkSpec,
  type Codec,
  CodecError,
  checkImageFits,
  isFloatType,
  refuseBigEndian,
  refuseFortranOrder,
} from "@scicodecs/core/internal";
import { decodeBlob, type Raster } from "../blob.js";
import { shapeOf } from "../decompress.js";
import { fillHoles, maskOf, unmarkedHole } from "../holes.js";
import { unwrap } from "../unwrap.js";

const NAME = "imagecodecs_lerc";

/** Zarr has no masks. An integer hole becomes the fill value, if that marks nothing else. */
function holeValue({ data }: Raster, mask: Uint8Array, chunk: ChunkSpec): number {
  if (isFloatType(chunk.dataType)) return Number.NaN;
  const fill = chunk.fillValue;
  if (typeof fill === "number" && !mask.some((valid, i) => valid && data[i] === fill)) return fill;
  const remedy = "give the array a fill_value that no valid value equals, or use lerc.decompress";
  throw unmarkedHole(mask, chunk.shape, remedy);
}

const codec: ArrayCodec = {
  kind: "array_to_bytes",
  encode() {
    throw new CodecError(
      "invalid_config",
      `scicodecs reads ${NAME} but cannot write it; for a bounded error, use zfp-masked`,
    );
  },
  unwrap,
  decode(bytes, _configuration, chunk) {
    refuseFortranOrder(NAME, chunk);
    refuseBigEndian(NAME, chunk);
    const raster = decodeBlob(bytes, (dataType, extents) =>
      checkImageFits(NAME, dataType, shapeOf(extents), chunk),
    );
    const mask = maskOf(raster);
    if (mask) fillHoles(raster, mask, holeValue(raster, mask, chunk));
    return raster.data;
  },
};

/** Every Zarr codec of this package, by name. */
export function zarrCodecs(): Record<string, Codec> {
  return { [NAME]: codec, [`numcodecs.${NAME}`]: codec };
}
