import { bytesOf, contiguousValues, valuesOf } from "@scicodecs/core/internal";

/** How a stream orders its components. Samples in memory are planar only for `none`. */
export const INTERLEAVE = { none: 0, line: 1, sample: 2 } as const;

/** What a stream's headers say about its image. */
export interface Frame {
  width: number;
  height: number;
  bitsPerSample: number;
  componentCount: number;
  /** The largest error of a sample. */
  near: number;
  interleave: number;
}

export function dataTypeOfFrame({ bitsPerSample }: Frame): "uint8" | "uint16" {
  return bitsPerSample > 8 ? "uint16" : "uint8";
}

export function frameBytes({ width, height, componentCount, bitsPerSample }: Frame): number {
  return width * height * componentCount * Math.ceil(bitsPerSample / 8);
}

export function isPlanar({ interleave }: Frame): boolean {
  return interleave === INTERLEAVE.none;
}

/** Samples in the frame's own order, as planes or as pixels. */
export function reorder(samples: Uint8Array, frame: Frame, planar: boolean): Uint8Array {
  const { componentCount: components } = frame;
  if (components === 1 || planar === isPlanar(frame)) return samples;
  const pixels = frame.width * frame.height;
  const data = valuesOf(samples, dataTypeOfFrame(frame));
  const shape = planar ? [components, pixels] : [pixels, components];
  return bytesOf(contiguousValues({ data, shape, stride: [1, shape[0]] }));
}
