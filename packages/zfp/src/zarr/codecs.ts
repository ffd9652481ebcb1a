import type { Codec } from "@scicodecs/core/internal";
import { imagecodecsCodec } from "./imagecodecs.js";
import { maskedCodec } from "./masked.js";
import { DIALECT_OF_NAME } from "./names.js";
import { zfpyCodec } from "./numcodecs.js";
import { registeredCodec } from "./registered.js";

/** Every Zarr codec of this package, by name. */
export function zarrCodecs(): Record<string, Codec> {
  const dialects = {
    registered: registeredCodec,
    masked: maskedCodec,
    zfpy: zfpyCodec,
    imagecodecs: imagecodecsCodec,
  };
  return Object.fromEntries(
    Object.entries(DIALECT_OF_NAME).map(([name, dialect]) => [name, dialects[dialect]]),
  );
}
