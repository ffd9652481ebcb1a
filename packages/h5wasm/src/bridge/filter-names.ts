import { CodecError } from "@scicodecs/core";

/** Ids that The HDF Group has registered, for files that do not store a filter's name. */
const NAMES: Record<number, string> = {
  305: "LZO",
  307: "bzip2",
  32000: "LZF",
  32001: "Blosc",
  32002: "MAFISC",
  32003: "Snappy",
  32004: "LZ4",
  32005: "APAX",
  32006: "CBF",
  32007: "JPEG-XR",
  32008: "Bitshuffle",
  32009: "SPDP",
  32010: "LPC-Rice",
  32011: "CCSDS-123",
  32012: "JPEG-LS",
  32013: "zfp",
  32014: "fpzip",
  32015: "Zstd",
  32016: "B3D",
  32017: "SZ",
  32018: "FciDecomp",
  32019: "JPEG",
  32020: "VBZ",
  32021: "FAPEC",
  32022: "BitGroom",
  32023: "Granular BitRound",
  32024: "SZ3",
  32025: "Delta-Rice",
  32026: "Blosc2",
  32027: "FLAC",
  32028: "SPERR",
  32100: "JETRAW",
  47011: "flac-array",
};

export function missingFilter(id: number, storedName = ""): CodecError {
  const name = NAMES[id] ?? storedName;
  return new CodecError(
    "unsupported_data",
    `HDF5 filter ${id}${name && ` (${name})`} is not installed; ` +
      "add it with installFilters if scicodecs has it, or else with registerFilter, " +
      "or rewrite the dataset with another filter",
  );
}
