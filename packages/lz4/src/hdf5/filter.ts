// HDF5 filter 32004. Its one parameter is the block size.
import type { Hdf5Filter } from "@scicodecs/core/internal";
import { decodeChunk, encodeChunk } from "../chunk.js";
import { checkBlockBytes } from "../options.js";
import { LZ4_FILTER_ID } from "./entry.js";

export const filter: Hdf5Filter = {
  id: LZ4_FILTER_ID,
  name: "lz4",
  setLocal: ([nbytes]) => [checkBlockBytes(nbytes, "nbytes")],
  encode: (bytes, [nbytes = 0]) => encodeChunk(bytes, nbytes),
  decode: (bytes, _cdValues, { byteLength }, out) => decodeChunk(bytes, { byteLength, out }),
};
