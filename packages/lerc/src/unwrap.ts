// TIFF and imagecodecs may put a blob inside Zstandard or Deflate. Its first bytes tell.
import { CodecError, checkByteLimit, concatBytes } from "@scicodecs/core/internal";
import { damaged } from "./library.js";

const ZSTD_MAGIC = [0x28, 0xb5, 0x2f, 0xfd];

function isZlib([method, flags]: Uint8Array): boolean {
  return (method & 0x8f) === 8 && (method * 256 + flags) % 31 === 0;
}

async function inflate(packed: Uint8Array): Promise<Uint8Array> {
  const source = new Blob([packed.slice()]).stream();
  const reader = source.pipeThrough(new DecompressionStream("deflate")).getReader();
  const parts: Uint8Array[] = [];
  let length = 0;
  try {
    for (let part = await reader.read(); !part.done; part = await reader.read()) {
      length += part.value.length;
      checkByteLimit(length);
      parts.push(part.value);
    }
  } catch (error) {
    if (!(error instanceof CodecError)) throw damaged("has a damaged Deflate wrapping", error);
    await reader.cancel();
    throw error;
  }
  return concatBytes(parts);
}

export async function unwrap(bytes: Uint8Array): Promise<Uint8Array> {
  if (isZlib(bytes)) return inflate(bytes);
  if (!ZSTD_MAGIC.every((byte, i) => bytes[i] === byte)) return bytes;
  const { loadZstd } = await import("@scicodecs/zstd/internal");
  return (await loadZstd()).decodeChunk(bytes, {});
}
