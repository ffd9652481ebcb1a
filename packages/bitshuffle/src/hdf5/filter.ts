// HDF5 filter 32008. A caller gives the block size, the compressor and its level, or fewer.
// A file has two version numbers and the element size in front of these.
import {
  CodecError,
  checkChoice,
  damaged,
  type Hdf5Chunk,
  type Hdf5Filter,
  show,
} from "@scicodecs/core/internal";
import { loadZstd, type ZstdCoder } from "@scicodecs/zstd/internal";
import { type Coding, decodeChunk, encodeChunk } from "../chunk.js";
import { checkSettings } from "../options.js";
import { BITSHUFFLE_FILTER_ID, COMPRESSORS } from "./entry.js";

const VERSION = [0, 4];

/** Also takes another dataset's stored values, so that its settings can be copied. */
function setLocal(cdValues: readonly number[], { elementSize }: Hdf5Chunk): number[] {
  const [nelems = 0, compressor = 0, ...level] = cdValues.slice(cdValues.length > 3 ? 3 : 0);
  const cname = COMPRESSORS[checkChoice(compressor, "the compressor's number", [0, 2, 3])];
  checkSettings({ nelems, cname, clevel: level[0] });
  return [...VERSION, elementSize, nelems, compressor, ...level];
}

function codingOf(cdValues: readonly number[], zstd: ZstdCoder): Coding {
  const [, , width = 0, nelems = 0, compressor = 0, level = 0] = cdValues;
  if (width === 0 || nelems % 8 !== 0) {
    throw damaged("dataset", `gives Bitshuffle the impossible parameters ${show(cdValues)}`);
  }
  const cname = COMPRESSORS.at(compressor);
  if (cname) {
    return { width, nelems, cname, clevel: level | 0, zstd: cname === "zstd" ? zstd : undefined };
  }
  throw new CodecError(
    "unsupported_version",
    `Bitshuffle's compressor ${compressor} is unknown; rewrite the dataset with LZ4 or Zstandard`,
  );
}

export async function startFilter(): Promise<Hdf5Filter> {
  const zstd = await loadZstd();
  return {
    id: BITSHUFFLE_FILTER_ID,
    name: "bitshuffle",
    setLocal,
    encode: (bytes, cdValues) => encodeChunk(bytes, codingOf(cdValues, zstd)),
    decode: (bytes, cdValues, { byteLength }, out) =>
      decodeChunk(bytes, codingOf(cdValues, zstd), { byteLength, out }),
  };
}
