// HDF5 filter 32001. Its parameters are two versions, the sizes of an element and of a chunk, the
// level, the shuffle and the compressor. Reading needs none of them.
import type { Hdf5Chunk, Hdf5Filter } from "@scicodecs/core/internal";
import { loadZstd } from "@scicodecs/zstd/internal";
import { decodeChunk } from "../decode.js";
import { loadDecoder } from "../decoders.js";
import { encodeChunk } from "../encode.js";
import { FORMATS, parseHeader } from "../header.js";
import { checkSettings } from "../options.js";
import { BLOSC_FILTER_ID, COMPRESSORS } from "./entry.js";

const VERSIONS = [2, 2];

function setLocal(cdValues: readonly number[], chunk: Hdf5Chunk): number[] {
  const [level, shuffling, compressor = 1] = cdValues.slice(4);
  const cname = COMPRESSORS[compressor] ?? compressor;
  const { clevel, shuffle } = checkSettings({ cname, clevel: level, shuffle: shuffling });
  const width = chunk.elementSize > 255 ? 1 : chunk.elementSize;
  return [...VERSIONS, width, chunk.byteLength ?? 0, clevel, shuffle, compressor];
}

export async function startFilter(): Promise<Hdf5Filter> {
  const [zstd, ...decoders] = await Promise.all([loadZstd(), ...FORMATS.map(loadDecoder)]);
  return {
    id: BLOSC_FILTER_ID,
    name: "blosc",
    setLocal,
    // Each chunk names its compressor, so a dataset made with one that we lack takes LZ4 chunks.
    encode: (bytes, [, , width, , clevel, shuffle, compressor]) =>
      encodeChunk(bytes, {
        ...checkSettings({ clevel, shuffle }),
        width: width || 1,
        zstd: COMPRESSORS[compressor] === "zstd" ? zstd : undefined,
      }),
    decode(bytes, _cdValues, { byteLength }, out) {
      const header = parseHeader(bytes);
      const decoder = decoders[FORMATS.indexOf(header.format)];
      return decodeChunk(bytes, header, decoder, { byteLength, out });
    },
  };
}
