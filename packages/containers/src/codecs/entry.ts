import type { Filter } from "h5wasm";
import type { DataType, Hdf5FilterArguments } from "scicodecs";

type Fields = Record<string, unknown>;

/** A user's choices for a codec. Each key is also a flag of the command. */
export interface Settings {
  tolerance?: number;
  rate?: number;
  precision?: number;
  quanta?: number;
  level?: number;
  compressor?: "lz4" | "zstd";
}

/** The array that is about to be written. */
export interface Target {
  container: "zarr" | "hdf5";
  dataType: DataType;
  chunks: number[];
  /** The finite value that marks its holes. */
  missing?: number | bigint;
}

export interface ZarrCodecMetadata {
  name: string;
  configuration: Fields;
}

/** All that the command and the viewer know of a codec. */
export interface CodecEntry {
  name: string;
  /** Its Zarr names, without `numcodecs.` or `imagecodecs_` in front. The default is `name`. */
  zarrNames?: string[];
  hdf5Id?: number;
  /** The parameters of a Zarr configuration. The default is the configuration itself. */
  describeZarr?(configuration: Fields, rank: number): Fields;
  /** The parameters in a filter's `cd_values`. */
  describeHdf5?(filter: Filter): Fields;

  /** The rest is for writing. */
  settings?: (keyof Settings)[];
  /** The range of `level`. */
  levels?: [least: number, most: number];
  /** What its default chunks look like: cubes, long rows, or one image. */
  layout?: "blocks" | "streams" | "images";
  /** What the last axis of a default chunk is rounded up to. */
  rowMultiple?: number;
  /** Whether it drops a chunk's axes of length 1, so that a short axis need not be padded. */
  squeezes?: boolean;
  /** Whether NaN and the missing value come back exactly when it is lossy. */
  keepsMissing?: boolean;
  /** Whether it notices damage by itself. */
  checksummed?: boolean;
  /** Whether it may have lost something that its parameters do not show. */
  mayLose?: boolean;
  /** It is no chunk codec, but writes the group of Python's flacarray. */
  writesGroup?: boolean;
  /** Why it cannot take an array. */
  refuses?(target: Target, settings: Settings): string | undefined;
  zarr?(settings: Settings, target: Target): ZarrCodecMetadata[];
  hdf5?(settings: Settings, target: Target): Partial<Hdf5FilterArguments>;
  /** The settings that `try` shows, given the errors that it aims at. The default is one, `{}`. */
  trials?(errors: number[], dataType: DataType): Settings[];
}

export const BYTES: ZarrCodecMetadata = { name: "bytes", configuration: { endian: "little" } };

export function zstdCodec(level = 3): ZarrCodecMetadata {
  return { name: "zstd", configuration: { level, checksum: false } };
}

export function isLossy({ tolerance, rate, precision, quanta }: Settings): boolean {
  return [tolerance, rate, precision, quanta].some((value) => value !== undefined);
}
