import {
  type ArrayCodec,
  type Codec,
  checkImageFits,
  checkOptions,
  type Fields,
  invalidField,
  refuseBigEndian,
  refuseFortranOrder,
} from "@scicodecs/core/internal";
import { dataTypeOfFrame } from "../frame.js";
import { decodeImage, encodeImage, shapeOf } from "../images.js";
import { readFrame } from "../markers.js";
import { checkJpeglsOptions } from "../options.js";

const NAME = "imagecodecs_jpegls";
/** The last two only choose how a stream describes itself, and any stream reads the same. */
const KEYS = ["level", "bitspersample", "planar", "squeeze", "transformation", "spiff"];

/** A single long axis becomes a row, or a column if the chunk ends in an axis of length 1. */
function withoutUnitAxes(shape: number[]): number[] {
  const kept = shape.filter((extent) => extent !== 1);
  if (kept.length > 1) return kept;
  return shape.at(-1) === 1 ? [kept[0] ?? 1, 1] : [1, kept[0] ?? 1];
}

/** v2 can say which axes to drop, or with `false` to drop none. */
function imageShape(shape: number[], { squeeze }: Fields): number[] {
  if (squeeze === undefined || squeeze === null) return withoutUnitAxes(shape);
  if (!squeeze) return shape;
  if (Array.isArray(squeeze) && shape.every((extent, axis) => extent === 1 || !squeeze[axis])) {
    return shape.filter((_, axis) => !squeeze[axis]);
  }
  throw invalidField("squeeze", "false, or flags that drop only axes of length 1", squeeze);
}

const codec: ArrayCodec = {
  kind: "array_to_bytes",
  encode(array, configuration, chunk) {
    const fields = checkOptions(configuration, `the ${NAME} configuration`, KEYS);
    refuseFortranOrder(NAME, chunk);
    refuseBigEndian(NAME, chunk);
    const { level: tolerance, bitspersample: bitsPerSample, planar } = fields;
    const options = checkJpeglsOptions({ tolerance, bitsPerSample, planar });
    return encodeImage(array, imageShape(chunk.shape, fields), options);
  },
  decode(bytes, configuration, chunk) {
    refuseFortranOrder(NAME, chunk);
    refuseBigEndian(NAME, chunk);
    const planar = Boolean(configuration.planar);
    const frame = readFrame(bytes);
    checkImageFits(NAME, dataTypeOfFrame(frame), shapeOf(frame, planar), chunk);
    return decodeImage(bytes, frame, planar).data;
  },
};

/** Every Zarr codec of this package, by name. */
export function zarrCodecs(): Record<string, Codec> {
  return { [NAME]: codec, [`numcodecs.${NAME}`]: codec };
}
