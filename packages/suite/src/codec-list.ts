import type { CodecManifest } from "@scicodecs/core/internal";

/** Every codec package. A new codec adds its manifest here. */
export const manifests: readonly CodecManifest[] = [];
