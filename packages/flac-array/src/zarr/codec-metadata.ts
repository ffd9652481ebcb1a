import { checkChunkSettings } from "../chunk/settings.js";

/** Options of the `flac-array` Zarr codec. Floats need exactly one of `quanta` and `precision`. */
export interface FlacArrayCodecOptions {
  /** The step between float values. The error is at most half of it, plus the type's own rounding. */
  quanta?: number;
  /** Sets the step of each stream in each chunk to its standard deviation / 10^`precision`. */
  precision?: number;
  /** FLAC's effort, from 0 to 8. The default is 5. */
  level?: number;
}

/** A checked entry for the `codecs` of `zarr.create`. */
export function flacArrayCodec(options?: FlacArrayCodecOptions): {
  name: "flac-array";
  configuration: Record<string, unknown>;
} {
  return { name: "flac-array", configuration: { format: "1", ...checkChunkSettings(options) } };
}
