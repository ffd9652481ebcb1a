import { type CodecRegistry, type RegisterOptions, registerCodecs } from "@scicodecs/core/internal";
import { manifest } from "./manifest.js";

/** Adds pcodec, under all of its names, to `zarr.registry`, with `reshape`, `zarrs.squeeze` and `crc32c`. */
export function register(registry: CodecRegistry, options?: RegisterOptions): void {
  registerCodecs(registry, [manifest], options);
}
