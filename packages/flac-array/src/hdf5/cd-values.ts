// The filter's seven parameters: format, level, rule, and two doubles. See docs/hdf5.md.
import {
  CodecError,
  checkOptions,
  doubleToWords,
  invalidField,
  show,
  wordsToDouble,
} from "@scicodecs/core/internal";
import { type ChunkSettings, checkChunkSettings } from "../chunk/settings.js";
import { SETTING_KEYS } from "../settings.js";

const FORMAT = 1;
const RULES = [undefined, "quanta", "precision"] as const;

/** Options of `flacArrayFilter`. Floats need either `quanta` or `precision`. */
export interface FlacArrayFilterOptions {
  /** The step between stored values. Each comes back within half of it. */
  quanta?: number;
  /** Decimal digits to keep below the standard deviation of each row of a chunk. */
  precision?: number;
  /** FLAC's effort, from 0 to 8. The default is 5. */
  level?: number;
  /** A value that marks missing data and comes back exactly. The default is HDF5's fill value, 0. */
  fillValue?: number;
}

export interface FilterSettings extends ChunkSettings {
  fillValue: number;
}

export function checkFilterOptions(options: unknown): FilterSettings {
  const keys = [...SETTING_KEYS, "fillValue"];
  const { fillValue = 0, ...rest } = checkOptions(options, "the options of flacArrayFilter", keys);
  if (typeof fillValue !== "number") throw invalidField("fillValue", "a number", fillValue);
  return { ...checkChunkSettings(rest), fillValue };
}

export function formatCdValues({ level, quanta, precision, fillValue }: FilterSettings): number[] {
  const rule = quanta !== undefined ? 1 : precision !== undefined ? 2 : 0;
  const doubles = [quanta ?? precision ?? 0, fillValue];
  return [FORMAT, level, rule, ...doubles.flatMap(doubleToWords)];
}

/** All that reading needs of the parameters, since each chunk describes itself. */
export function checkFormat([format]: readonly number[]): void {
  if (!(format > FORMAT)) return;
  throw new CodecError(
    "unsupported_version",
    `the dataset has flac-array format ${format}, and this release knows format ${FORMAT}; ` +
      "upgrade scicodecs",
  );
}

export function parseCdValues(cdValues: readonly number[]): FilterSettings {
  checkFormat(cdValues);
  if (cdValues.length === 0) return checkFilterOptions({});
  const [format, level, rule, low, high, fillLow = 0, fillHigh = 0] = cdValues;
  if (format !== FORMAT || ![5, 7].includes(cdValues.length) || rule >= RULES.length) {
    throw new CodecError(
      "invalid_config",
      `${show(cdValues)} are not parameters of the flac-array filter; ` +
        "build them with flacArrayFilter(options)",
    );
  }
  const name = RULES[rule];
  const fillValue = wordsToDouble(fillLow, fillHigh);
  return checkFilterOptions({
    level,
    fillValue,
    ...(name && { [name]: wordsToDouble(low, high) }),
  });
}
