import { type CodecRegistry, type RegisterOptions, registerCodecs } from "@scicodecs/core/internal";
import { manifests } from "./codec-list.js";

/** Adds every codec to `zarr.registry`. A codec's code loads when an array first needs it. */
export function register(registry: CodecRegistry, options?: RegisterOptions): void {
  registerCodecs(registry, manifests, options);
}
