import { allocate, CodecError, coordinatesOf, show } from "@scicodecs/core/internal";
import type { Raster } from "./blob.js";

/** A byte for each value, 1 where it is valid, or undefined if all are. */
export function maskOf({ extents, data, masks, noData }: Raster): Uint8Array | undefined {
  if (!masks.includes(0) && noData.every((value) => value === undefined)) return undefined;
  const [bands, rows, columns, depth] = extents;
  const pixels = rows * columns;
  const mask = allocate("uint8", data.length);
  for (let band = 0, at = 0; band < bands; band++) {
    const valid = masks.subarray(masks.length > pixels ? band * pixels : 0);
    const hole = noData[band];
    if (depth === 1 && hole === undefined && masks.length > 0) {
      mask.set(valid.subarray(0, pixels), at);
      at += pixels;
      continue;
    }
    const stored = data instanceof Float32Array && hole !== undefined ? Math.fround(hole) : hole;
    for (let pixel = 0; pixel < pixels; pixel++) {
      for (const end = at + depth; at < end; at++) {
        mask[at] = valid[pixel] !== 0 && data[at] !== stored ? 1 : 0;
      }
    }
  }
  return mask.includes(0) ? mask : undefined;
}

export function fillHoles({ data }: Raster, mask: Uint8Array, fillValue: number): void {
  for (let i = 0; i < mask.length; i++) if (mask[i] === 0) data[i] = fillValue;
}

export function unmarkedHole(mask: Uint8Array, shape: number[], remedy: string): CodecError {
  const index = show(coordinatesOf(mask.indexOf(0), shape));
  return new CodecError(
    "unsupported_data",
    `the LERC value at index ${index} is masked, and integers have no NaN; ${remedy}`,
  );
}
