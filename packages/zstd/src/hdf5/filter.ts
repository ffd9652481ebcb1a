// HDF5 filter 32015. A chunk is a plain frame, and the one parameter is the signed level.
import type { Hdf5Filter } from "@scicodecs/core/internal";
import { loadZstd } from "../coder.js";
import { checkLevel } from "../options.js";
import { ZSTD_FILTER_ID } from "./entry.js";

export async function startFilter(): Promise<Hdf5Filter> {
  const zstd = await loadZstd();
  return {
    id: ZSTD_FILTER_ID,
    name: "zstd",
    setLocal: ([level = 3]) => [checkLevel(level | 0) >>> 0],
    encode: (bytes, [level = 3]) =>
      zstd
        .encoder(level | 0)(bytes)
        .slice(),
    decode: (bytes, _cdValues, { byteLength }, out) => zstd.decodeChunk(bytes, { byteLength, out }),
  };
}
