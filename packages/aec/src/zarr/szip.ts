import {
  type BytesCodec,
  checkBoolean,
  checkInteger,
  checkOptions,
  type Fields,
  refuseFortranOrder,
} from "@scicodecs/core/internal";
import { decodeSzip, encodeSzip } from "../stream/szip.js";
import {
  checkBitsPerPixel,
  checkPixelsPerBlock,
  checkPixelsPerScanline,
  SZIP_MASK,
  type SzipParams,
} from "../stream/szip-params.js";

const NAME = "imagecodecs_szip";
const KEYS = [
  "options_mask",
  "pixels_per_block",
  "bits_per_pixel",
  "pixels_per_scanline",
  "header",
];

function paramsOf(fields: Fields): SzipParams {
  const mask = checkInteger(fields.options_mask ?? 0, "options_mask", 0);
  return {
    bitsPerPixel: checkBitsPerPixel(fields.bits_per_pixel, "bits_per_pixel"),
    pixelsPerBlock: checkPixelsPerBlock(fields.pixels_per_block, "pixels_per_block"),
    pixelsPerScanline: checkPixelsPerScanline(fields.pixels_per_scanline, "pixels_per_scanline"),
    nearestNeighbor: (mask & SZIP_MASK.nearestNeighbor) !== 0,
    bigEndian: (mask & SZIP_MASK.msb) !== 0,
    header: checkBoolean(fields.header ?? true, "header"),
  };
}

/** `imagecodecs_szip`, in v2 and v3. */
export const szipZarrCodec: BytesCodec = {
  kind: "bytes_to_bytes",
  encode(bytes, configuration, spec) {
    refuseFortranOrder(NAME, spec);
    return encodeSzip(
      bytes,
      paramsOf(checkOptions(configuration, `the ${NAME} configuration`, KEYS)),
    );
  },
  decode(bytes, configuration, spec) {
    refuseFortranOrder(NAME, spec);
    return decodeSzip(bytes, paramsOf(configuration), spec.byteLength);
  },
};
