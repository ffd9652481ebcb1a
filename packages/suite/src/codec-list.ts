import { manifest as aec } from "@scicodecs/aec/manifest";
import { manifest as bitshuffle } from "@scicodecs/bitshuffle/manifest";
import { manifest as blosc } from "@scicodecs/blosc/manifest";
import type { CodecManifest } from "@scicodecs/core/internal";
import { manifest as flacArray } from "@scicodecs/flac-array/manifest";
import { manifest as floatpred } from "@scicodecs/floatpred/manifest";
import { manifest as jpegls } from "@scicodecs/jpegls/manifest";
import { manifest as lerc } from "@scicodecs/lerc/manifest";
import { manifest as lz4 } from "@scicodecs/lz4/manifest";
import { manifest as pcodec } from "@scicodecs/pcodec/manifest";
import { manifest as zfp } from "@scicodecs/zfp/manifest";
import { manifest as zstd } from "@scicodecs/zstd/manifest";

/** Every codec package. A new codec adds its manifest here. */
export const manifests: readonly CodecManifest[] = [
  zfp,
  flacArray,
  bitshuffle,
  blosc,
  lz4,
  zstd,
  aec,
  floatpred,
  jpegls,
  lerc,
  pcodec,
];
