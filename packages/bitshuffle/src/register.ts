import { type CodecRegistry, type RegisterOptions, registerCodecs } from "@scicodecs/core/internal";
import { manifest } from "./manifest.js";

/** Adds `imagecodecs_bitshuffle` to `zarr.registry`, for Zarr v3 and v2. */
export function register(registry: CodecRegistry, options?: RegisterOptions): void {
  registerCodecs(registry, [manifest], options);
}
