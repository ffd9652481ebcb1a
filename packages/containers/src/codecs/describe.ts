import type { Filter } from "h5wasm";
import { lackingCodec, reasonOf } from "../errors.js";
import { formatJson } from "../json.js";
import type { CodecInfo } from "../model.js";
import type { ZarrCodecMetadata } from "./entry.js";
import { CODECS } from "./table.js";

/** Registered filters that we lack. Files store no name for them, or a whole sentence. */
const OTHER_FILTERS: Record<number, string> = {
  305: "LZO",
  307: "bzip2",
  32000: "LZF",
  32017: "SZ",
  32024: "SZ3",
  32026: "Blosc2",
  32028: "SPERR",
  32100: "JETRAW",
};

/** Undefined for a step that only lays values out as bytes. */
export function describeZarrCodec(
  { name: storedAs, configuration }: ZarrCodecMetadata,
  rank: number,
): CodecInfo | undefined {
  if (storedAs === "bytes") return undefined;
  const name = storedAs.replace(/^(https:.*\/|zarrs\.|numcodecs\.)?(imagecodecs_)?/, "");
  const entry = CODECS.find((codec) => (codec.zarrNames ?? [codec.name]).includes(name));
  const parameters = entry?.describeZarr?.(configuration, rank) ?? configuration;
  return { name: entry?.name ?? name, storedAs, parameters };
}

export function describeHdf5Filter(filter: Filter): CodecInfo {
  const { id, cd_values } = filter;
  const entry = CODECS.find(({ hdf5Id }) => hdf5Id === id);
  const name = entry?.name ?? OTHER_FILTERS[id] ?? (filter.name.split(/[;:]/)[0] || `filter ${id}`);
  const raw = cd_values.length > 0 ? { cd_values } : {};
  try {
    return { name, storedAs: id, parameters: entry?.describeHdf5?.(filter) ?? raw };
  } catch (error) {
    return { name, storedAs: id, parameters: { error: reasonOf(error) } };
  }
}

/** Why a filter's chunks cannot be decoded, if we lack it. */
export function lackingFilter(filter: Filter): string | undefined {
  if (CODECS.some(({ hdf5Id }) => hdf5Id === filter.id)) return undefined;
  return lackingCodec(`${describeHdf5Filter(filter).name} (HDF5 filter ${filter.id})`);
}

/** Such as `zfp (tolerance 0.01) + crc32c`. */
export function showCodecs(codecs: readonly Omit<CodecInfo, "storedAs">[]): string {
  const showParameter = ([key, value]: [string, unknown]): string =>
    value === true || value === key
      ? key
      : `${key} ${typeof value === "string" ? value : formatJson(value, 0)}`;
  const steps = codecs.map(({ name, parameters }) => {
    const stated = Object.entries(parameters).filter(([, value]) => value != null);
    return stated.length > 0 ? `${name} (${stated.map(showParameter).join(", ")})` : name;
  });
  return steps.join(" + ") || "none";
}
