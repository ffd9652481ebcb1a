import type { BlockDecoder } from "@scicodecs/core/internal";
import { lz4Decoder } from "@scicodecs/lz4/internal";
import { loadZstd } from "@scicodecs/zstd/internal";
import type { Format } from "./header.js";
import { bloscLzDecoder, snappyDecoder } from "./kernel.js";

/** The two libraries are fetched only when they are asked for. */
export async function loadDecoder(format: Format): Promise<BlockDecoder> {
  if (format === "zstd") return loadZstd();
  if (format === "zlib") return (await import("./zlib.js")).zlibDecoder;
  return { blosclz: bloscLzDecoder, lz4: lz4Decoder, snappy: snappyDecoder }[format];
}
