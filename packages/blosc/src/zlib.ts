import { type BlockDecoder, damaged } from "@scicodecs/core/internal";
import { unzlibSync } from "fflate";

const WHAT = "zlib stream";
const CHECKSUM_BYTES = 4;
const MODULUS = 65521;
/** This many bytes keep both sums below 2^31. */
const RUN = 3800;

function adler32(bytes: Uint8Array): number {
  let [low, high] = [1, 0];
  for (let start = 0; start < bytes.length; start += RUN) {
    const end = Math.min(start + RUN, bytes.length);
    for (let i = start; i < end; i++) {
      low = (low + bytes[i]) | 0;
      high = (high + low) | 0;
    }
    low %= MODULUS;
    high %= MODULUS;
  }
  return high * 2 ** 16 + low;
}

function inflate(packed: Uint8Array, out: Uint8Array): number {
  try {
    return unzlibSync(packed, { out }).length;
  } catch (error) {
    throw damaged(WHAT, `is refused: ${error instanceof Error ? error.message : error}`);
  }
}

/** fflate neither verifies the checksum nor minds a stream of the wrong length. */
function decode(packed: Uint8Array, out: Uint8Array): void {
  // A damaged stream may refer to bytes that it has not written.
  out.fill(0);
  if (packed.length > CHECKSUM_BYTES && inflate(packed, out) === out.length) {
    const view = new DataView(packed.buffer, packed.byteOffset);
    if (view.getUint32(packed.length - CHECKSUM_BYTES) === adler32(out)) return;
  }
  throw damaged(WHAT, `does not give ${out.length} bytes that match its checksum`);
}

export const zlibDecoder: BlockDecoder = { mostRatio: 1032, decode };
