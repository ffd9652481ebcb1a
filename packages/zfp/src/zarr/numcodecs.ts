import {
  type ArrayCodec,
  bytesPerValue,
  type ChunkSpec,
  CodecError,
  checkChoice,
  checkOptions,
  type Fields,
} from "@scicodecs/core/internal";
import { checkMode, type ZfpMode } from "../mode.js";
import { decodeLayout, decodePlainChunk, layoutInHeader } from "./chunk-decoding.js";
import { encodePlainChunk } from "./chunk-encoding.js";

const KEYS = ["mode", "tolerance", "rate", "precision", "compression_kwargs"];

/** The parameter of each lossy mode, by libzfp's number for it. */
export const PARAMETER_OF_MODE: Record<number, string | undefined> = {
  2: "rate",
  3: "precision",
  4: "tolerance",
};

/** Python's codecs do not undo promotion: they would return the promoted values. */
export function refuseNarrowTypes(codec: string, { dataType }: ChunkSpec): void {
  if (bytesPerValue(dataType) >= 4) return;
  throw new CodecError(
    "unsupported_data",
    `Python cannot read ${dataType} from ${codec}; use the zfp codec, or a 32-bit type`,
  );
}

function zfpyMode(configuration: Fields): ZfpMode {
  checkOptions(configuration, "the numcodecs.zfpy configuration", KEYS);
  const key = PARAMETER_OF_MODE[checkChoice(configuration.mode ?? 4, "mode", [2, 3, 4, 5])];
  const value = key && configuration[key];
  // numcodecs writes -1 for a parameter that it was not given, and zfpy is then reversible.
  const isUnset = value === undefined || value === null || (typeof value === "number" && value < 0);
  return checkMode(key && !isUnset ? { [key]: value } : {});
}

/** `numcodecs.zfpy`. Each chunk has a full header, so reading needs no configuration. */
export const zfpyCodec: ArrayCodec = {
  kind: "array_to_bytes",
  encode(array, configuration, chunk) {
    const mode = zfpyMode(configuration);
    refuseNarrowTypes("numcodecs.zfpy", chunk);
    return encodePlainChunk(array, mode, chunk, "full");
  },
  decode: (bytes, _configuration, chunk) =>
    decodePlainChunk(bytes, chunk, (stream) =>
      decodeLayout(stream, layoutInHeader(stream, chunk), chunk),
    ),
};
