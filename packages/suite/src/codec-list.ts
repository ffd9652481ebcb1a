import type { CodecManifest } from "@scicodecs/core/internal";
import { manifest as flacArray } from "@scicodecs/flac-array/manifest";
import { manifest as zfp } from "@scicodecs/zfp/manifest";

/** Every codec package. A new codec adds its manifest here. */
export const manifests: readonly CodecManifest[] = [zfp, flacArray];
