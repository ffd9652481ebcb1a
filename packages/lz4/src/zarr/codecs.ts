import {
  type BytesCodec,
  checkBoolean,
  checkInteger,
  checkOptions,
  refuseFortranOrder,
} from "@scicodecs/core/internal";
import { decodeChunk, encodeChunk } from "../chunk.js";
import { checkBlockBytes } from "../options.js";
import { MOST_ACCELERATION } from "./metadata.js";

const NAME = "imagecodecs_lz4h5";
const KEYS = ["level", "hc", "blocksize"];

const codec: BytesCodec = {
  kind: "bytes_to_bytes",
  encode(bytes, configuration, spec) {
    refuseFortranOrder(NAME, spec);
    const fields = checkOptions(configuration, `the ${NAME} configuration`, KEYS);
    const level = checkInteger(fields.level ?? 1, "level", -(2 ** 31), 2 ** 31 - 1);
    // With `hc`, the level is the effort of a slower search that gives the same format.
    const fastest = checkBoolean(fields.hc ?? false, "hc") ? 1 : MOST_ACCELERATION;
    const acceleration = Math.min(Math.max(level, 1), fastest);
    return encodeChunk(bytes, checkBlockBytes(fields.blocksize, "blocksize"), acceleration);
  },
  decode(bytes, _configuration, spec) {
    refuseFortranOrder(NAME, spec);
    return decodeChunk(bytes, { byteLength: spec.byteLength });
  },
};

export const zarrCodecs = { imagecodecs_lz4h5: codec, "numcodecs.imagecodecs_lz4h5": codec };
