import { crc32c } from "@scicodecs/core/internal";
import type { ChunkFrame } from "@scicodecs/format/internal";

const text = (characters: string) => new TextEncoder().encode(characters);

/** The frame treats streams as opaque, so these need not be FLAC. */
export const sampleFrames: Record<string, ChunkFrame> = {
  integers: { dataType: "int16", shape: [3], streams: [text("fLaC one")] },
  floats: {
    dataType: "float32",
    shape: [2, 300],
    streams: [text("fLaCab"), text("fLaCc")],
    offsets: Float32Array.of(1, -2),
    gains: Float32Array.of(100, 100),
  },
  masked: {
    dataType: "float64",
    shape: [1, 2, 2],
    streams: [text("one"), text("two")],
    offsets: Float64Array.of(0.1, 0.1),
    gains: Float64Array.of(3, 5),
    mask: Uint8Array.of(0, 1, 1, 0, 0, 0, 0, 0, 0, 0xf8, 0x7f),
  },
  "no streams": {
    dataType: "float32",
    shape: [0, 2 ** 40],
    streams: [],
    offsets: new Float32Array(),
    gains: new Float32Array(),
  },
  "no samples": { dataType: "uint64", shape: [2, 0], streams: [text(""), text("")] },
};

/** A copy of a frame with both checksums made right again. */
export function mendFrame(frame: Uint8Array): Uint8Array {
  const bytes = frame.slice();
  if (bytes.length < 17) return bytes;
  const view = new DataView(bytes.buffer);
  const headerLength = view.getUint32(5, true);
  if (headerLength < 17 || headerLength > bytes.length) return bytes;
  view.setUint32(headerLength - 8, crc32c(bytes.subarray(headerLength)), true);
  view.setUint32(headerLength - 4, crc32c(bytes.subarray(0, headerLength - 4)), true);
  return bytes;
}
