import type { ArrayCodec } from "@scicodecs/core/internal";
import { decodeChunk, encodeChunk } from "../chunk/coding.js";
import { checkChunkFormat, checkChunkSettings } from "../chunk/settings.js";
import { numcodecsFlac } from "../numcodecs/codec.js";

/** The Zarr v3 codec `flac-array`, which docs/chunk-frame.md specifies. */
const flacArray: ArrayCodec = {
  kind: "array_to_bytes",
  encode: (array, configuration, { fillValue }) =>
    encodeChunk(array, checkChunkSettings(configuration), fillValue),
  decode(bytes, configuration, chunk) {
    checkChunkFormat(configuration.format);
    return decodeChunk(bytes, chunk);
  },
};

export const zarrCodecs = { "flac-array": flacArray, "numcodecs.flac": numcodecsFlac };
