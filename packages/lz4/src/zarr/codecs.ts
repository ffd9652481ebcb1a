import {
  type BytesCodec,
  checkBoolean,
  checkInteger,
  checkOptions,
} from "@scicodecs/core/internal";
import { decodeChunk, encodeChunk } from "../chunk.js";
import { checkBlockBytes } from "../options.js";
import { MOST_ACCELERATION } from "./metadata.js";

const KEYS = ["level", "hc", "blocksize"];

const codec: BytesCodec = {
  kind: "bytes_to_bytes",
  encode(bytes, configuration) {
    const fields = checkOptions(configuration, "the imagecodecs_lz4h5 configuration", KEYS);
    const level = checkInteger(fields.level ?? 1, "level", -(2 ** 31), 2 ** 31 - 1);
    // With `hc`, the level is the effort of a slower search that gives the same format.
    const fastest = checkBoolean(fields.hc ?? false, "hc") ? 1 : MOST_ACCELERATION;
    const acceleration = Math.min(Math.max(level, 1), fastest);
    return encodeChunk(bytes, checkBlockBytes(fields.blocksize, "blocksize"), acceleration);
  },
  decode: (bytes, _configuration, { byteLength }) => decodeChunk(bytes, { byteLength }),
};

export const zarrCodecs = { imagecodecs_lz4h5: codec, "numcodecs.imagecodecs_lz4h5": codec };
