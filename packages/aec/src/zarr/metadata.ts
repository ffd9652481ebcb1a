import { checkChoice, checkOptions, DATA_TYPES, type DataType } from "@scicodecs/core/internal";
import {
  AEC_KEYS,
  type AecOptions,
  aecParams,
  checkFillsType,
  SZIP_KEYS,
  type SzipOptions,
  szipParams,
} from "../options.js";
import { SZIP_MASK } from "../stream/szip-params.js";
import { FLAGS } from "./flags.js";

/** The entry for `codecs` in `zarr.create`, to follow a little-endian `bytes`. */
export function aecCodec(options: AecOptions & { dataType: DataType }): {
  name: "imagecodecs_aec";
  configuration: { bitspersample: number; flags: number; blocksize: number; rsi: number };
} {
  const fields = checkOptions(options, "the options of aecCodec", ["dataType", ...AEC_KEYS]);
  const dataType = checkChoice(fields.dataType, "dataType", DATA_TYPES);
  const params = aecParams(fields, dataType);
  const flags = (["signed", "preprocess", "restricted", "padRsi"] as const)
    .filter((flag) => params[flag])
    .reduce((sum, flag) => sum + FLAGS[flag], 0);
  const bitspersample = checkFillsType(params.bits, "bitsPerSample", dataType);
  return {
    name: "imagecodecs_aec",
    configuration: { bitspersample, flags, blocksize: params.blockSize, rsi: params.rsi },
  };
}

/** The entry for `codecs` in `zarr.create`, to follow a little-endian `bytes`. */
export function szipCodec(options: SzipOptions & { dataType: DataType }): {
  name: "imagecodecs_szip";
  configuration: {
    options_mask: number;
    pixels_per_block: number;
    bits_per_pixel: number;
    pixels_per_scanline: number;
    header: boolean;
  };
} {
  const fields = checkOptions(options, "the options of szipCodec", ["dataType", ...SZIP_KEYS]);
  const params = szipParams(fields, checkChoice(fields.dataType, "dataType", DATA_TYPES));
  const coding = params.nearestNeighbor ? SZIP_MASK.nearestNeighbor : SZIP_MASK.entropyCoding;
  return {
    name: "imagecodecs_szip",
    configuration: {
      options_mask: coding | SZIP_MASK.lsb,
      pixels_per_block: params.pixelsPerBlock,
      bits_per_pixel: params.bitsPerPixel,
      pixels_per_scanline: params.pixelsPerScanline,
      header: params.header,
    },
  };
}
