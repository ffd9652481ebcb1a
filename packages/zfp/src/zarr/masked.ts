import { type ArrayCodec, CodecError } from "@scicodecs/core/internal";
import { damagedTrailer, splitTrailer } from "@scicodecs/format/internal";
import { rankOf } from "../field.js";
import { paramsOf } from "../params.js";
import { applyMask, decodeLayout, wordPaddedBytes } from "./chunk-decoding.js";
import { encodeMaskedChunk } from "./chunk-encoding.js";
import { configuredMode, strictMode } from "./configuration.js";

/** `zfp-masked`, which docs/mask.md specifies. */
export const maskedCodec: ArrayCodec = {
  kind: "array_to_bytes",
  encode: (array, configuration, chunk) =>
    encodeMaskedChunk(array, strictMode(configuration, "zfp-masked", []), chunk),
  decode(bytes, configuration, chunk) {
    const { dataType, shape } = chunk;
    const params = paramsOf(configuredMode(configuration), dataType, rankOf(shape));
    const parts = splitTrailer(bytes);
    if (!parts) throw damagedTrailer();
    const { data, bitsRead } = decodeLayout(parts.stream, { shape, params, bitOffset: 0 }, chunk);
    if (wordPaddedBytes(bitsRead) === parts.stream.length) return applyMask(data, parts, chunk);
    throw new CodecError(
      "corrupt_data",
      `the array's metadata accounts for ${wordPaddedBytes(bitsRead)} of the zfp stream's ` +
        `${parts.stream.length} bytes; the chunk was written with another mode, type or shape`,
    );
  },
};
