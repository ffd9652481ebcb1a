import {
  bytesOf,
  type CheckedArray,
  CodecError,
  checkArray,
  checkBoolean,
  checkBytes,
  checkInteger,
  checkOptions,
  contiguousStride,
  contiguousValues,
  coordinatesOf,
  type NdArray,
  type StridedArray,
  show,
  valuesOf,
} from "@scicodecs/core/internal";
import { dataTypeOfFrame, type Frame, INTERLEAVE, reorder } from "./frame.js";
import { readFrame } from "./markers.js";
import { checkJpeglsOptions, type JpeglsOptions, KEYS } from "./options.js";
import { decodeFrame, encodeFrame } from "./stream.js";

/** A decoded image: rows and columns, and an axis of components if it has several. */
export interface JpeglsImage extends StridedArray<"uint8" | "uint16"> {
  /** The bit depth that the stream states. */
  bitsPerSample: number;
  /** The largest error that its writer allowed. */
  tolerance: number;
}

/** The orders that imagecodecs gives to pixels of one, three and four components. */
const INTERLEAVE_OF_PIXELS: Record<number, number> = { 3: INTERLEAVE.sample, 4: INTERLEAVE.line };
const MAX_COMPONENTS = 4;

function frameOf(shape: number[], width: number, options: JpeglsOptions): Frame {
  const { tolerance = 0, bitsPerSample = 8 * width, planar = false } = options;
  const first = planar && shape.length === 3;
  const [height, columns, componentCount = 1] = first ? [shape[1], shape[2], shape[0]] : shape;
  if (
    shape.length < 2 ||
    shape.length > 3 ||
    shape.includes(0) ||
    componentCount > MAX_COMPONENTS
  ) {
    throw new CodecError(
      "unsupported_data",
      `JPEG-LS takes rows, columns and up to ${MAX_COMPONENTS} components, not shape ${show(shape)}`,
    );
  }
  checkInteger(bitsPerSample, "the bits per sample", width === 1 ? 2 : 9, 8 * width);
  const near = checkInteger(tolerance, "the tolerance", 0, 2 ** (bitsPerSample - 1) - 1);
  const interleave = (!planar && INTERLEAVE_OF_PIXELS[componentCount]) || INTERLEAVE.none;
  return { width: columns, height, componentCount, bitsPerSample, near, interleave };
}

/** CharLS would mask the extra bits off. */
function refuseWideValues(values: Uint8Array | Uint16Array, shape: number[], bits: number): void {
  if (bits === 8 * values.BYTES_PER_ELEMENT) return;
  for (let i = 0; i < values.length; i++) {
    if (values[i] >> bits === 0) continue;
    throw new CodecError(
      "unsupported_data",
      `the value ${values[i]} at index ${show(coordinatesOf(i, shape))} does not fit ${bits} ` +
        "bits; raise the bits per sample",
    );
  }
}

/** `imageShape` is the array's shape, give or take axes of length 1. */
export function encodeImage(
  array: CheckedArray,
  imageShape: number[],
  options: JpeglsOptions,
): Uint8Array {
  if (array.dataType !== "uint8" && array.dataType !== "uint16") {
    throw new CodecError(
      "unsupported_data",
      `JPEG-LS takes uint8 and uint16, not ${array.dataType}; use AEC or flac-array`,
    );
  }
  const values = contiguousValues(array) as Uint8Array | Uint16Array;
  const frame = frameOf(imageShape, values.BYTES_PER_ELEMENT, options);
  refuseWideValues(values, array.shape, frame.bitsPerSample);
  const given = { ...frame, interleave: options.planar ? INTERLEAVE.none : INTERLEAVE.sample };
  return encodeFrame(reorder(bytesOf(values), given, frame.interleave === INTERLEAVE.none), frame);
}

export function shapeOf({ height, width, componentCount }: Frame, planar: boolean): number[] {
  if (componentCount === 1) return [height, width];
  return planar ? [componentCount, height, width] : [height, width, componentCount];
}

export function decodeImage(stream: Uint8Array, frame: Frame, planar: boolean): JpeglsImage {
  const data = valuesOf(reorder(decodeFrame(stream, frame), frame, planar), dataTypeOfFrame(frame));
  const shape = shapeOf(frame, planar);
  const { bitsPerSample, near: tolerance } = frame;
  return { data, shape, stride: contiguousStride(shape), bitsPerSample, tolerance };
}

export function compress(array: NdArray, options?: JpeglsOptions): Uint8Array {
  const checked = checkArray(array);
  const fields = checkOptions(options, "the JPEG-LS options", KEYS);
  return encodeImage(checked, checked.shape, checkJpeglsOptions(fields));
}

export function decompress(bytes: Uint8Array, options?: { planar?: boolean }): JpeglsImage {
  const { planar = false } = checkOptions(options, "the JPEG-LS options", ["planar"]);
  const stream = checkBytes(bytes);
  return decodeImage(stream, readFrame(stream), checkBoolean(planar, "planar"));
}
