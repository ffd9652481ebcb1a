import { type CodecRegistry, type RegisterOptions, registerCodecs } from "@scicodecs/core/internal";
import { manifest } from "./manifest.js";

/** Adds `imagecodecs_aec` and `imagecodecs_szip` to `zarr.registry`, for Zarr v2 and v3. */
export function register(registry: CodecRegistry, options?: RegisterOptions): void {
  registerCodecs(registry, [manifest], options);
}
