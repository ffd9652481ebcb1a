// Which codec the flags ask for.
import { CODECS, type CodecEntry, isLossy, type Settings } from "@scicodecs/containers";
import { Refusal } from "../errors.js";
import type { OutputFormat } from "../output/formats.js";

const SETTING_NAMES = ["tolerance", "rate", "precision", "quanta", "level", "compressor"] as const;

export interface CodecChoice {
  codec: CodecEntry;
  settings: Settings;
  /** The user named the codec, so it must not be swapped for another in silence. */
  named: boolean;
}

export const WRITABLE_CODECS = CODECS.filter(
  (codec) => codec.zarr || codec.hdf5 || codec.writesGroup,
);

export function codecNamed(name: string): CodecEntry {
  const codec = WRITABLE_CODECS.find((entry) => entry.name === name.toLowerCase());
  if (codec) return codec;
  const names = WRITABLE_CODECS.map((entry) => entry.name).join(", ");
  throw new Refusal(`scicodecs cannot write the codec ${name}; choose one of ${names}`);
}

export function showFlags({ name }: CodecEntry, settings: Settings): string {
  return [
    `--codec ${name}`,
    ...Object.entries(settings).map(([key, value]) => `--${key} ${value}`),
  ].join(" ");
}

function impliedCodec(settings: Settings, format: OutputFormat): string {
  if (format === "npy" || format === "raw") return "none";
  return format !== "zfp" && settings.quanta !== undefined ? "flac-array" : "zfp";
}

function checkFormat(codec: CodecEntry, settings: Settings, format: OutputFormat): void {
  const isPlain = codec.name === "none" && Object.keys(settings).length === 0;
  if ((format === "npy" || format === "raw") && !isPlain) {
    throw new Refusal(
      `${format} output is not compressed; to compress, write to .zarr, .h5 or .zfp`,
    );
  }
  if (format === "zfp" && codec.name !== "zfp") {
    throw new Refusal(`a .zfp file holds plain zfp only; for ${codec.name}, write to .zarr`);
  }
  if (format === "zarr" && !codec.zarr && !codec.writesGroup) {
    throw new Refusal(`${codec.name} is an HDF5 filter only; write to .h5`);
  }
  if ((format === "hdf5" || format === "netcdf") && !codec.hdf5 && !codec.writesGroup) {
    const other = codec.keepsMissing
      ? ", or keep missing values with --codec flac-array --quanta N"
      : "";
    throw new Refusal(`${codec.name} has no HDF5 filter; write to .zarr${other}`);
  }
}

export function chooseCodec(
  flags: Settings & { codec?: string },
  format: OutputFormat,
): CodecChoice {
  const given = SETTING_NAMES.filter((key) => flags[key] !== undefined);
  const settings: Settings = Object.fromEntries(given.map((key) => [key, flags[key]]));
  const codec = codecNamed(flags.codec ?? impliedCodec(settings, format));
  const lossy = given.filter((key) => isLossy({ [key]: 1 }));
  if (lossy.length > 1) throw new Refusal(`give only one of --${lossy.join(" and --")}`);
  checkFormat(codec, settings, format);
  const stray = given.find((key) => !codec.settings?.includes(key));
  if (stray) {
    const takes = codec.settings?.map((key) => `--${key}`).join(", ") ?? "no settings";
    throw new Refusal(`--${stray} does not apply to ${codec.name}, which takes ${takes}`);
  }
  const { level } = settings;
  const [least, most] = codec.levels ?? [0, Number.POSITIVE_INFINITY];
  if (level !== undefined && (level < least || level > most)) {
    throw new Refusal(`--level for ${codec.name} goes from ${least} to ${most}`);
  }
  return { codec, settings, named: flags.codec !== undefined };
}
