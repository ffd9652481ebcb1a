// The registered `zfp` codec, and the variants that have been stored under its name.
import {
  type ArrayCodec,
  type ChunkSpec,
  CodecError,
  checkBoolean,
  isFloatType,
} from "@scicodecs/core/internal";
import { countBlocks, rankOf } from "../field.js";
import type { ZfpMode, ZfpParams } from "../mode.js";
import { paramsOf } from "../params.js";
import {
  type DecodedStream,
  decodeLayout,
  decodePlainChunk,
  isZeroFrom,
  layoutInHeader,
  type StreamLayout,
  wordPaddedBytes,
} from "./chunk-decoding.js";
import { encodePlainChunk } from "./chunk-encoding.js";
import { configuredMode, strictMode } from "./configuration.js";

/** zarrs sizes a fixed-rate block as if every chunk were 3-D. The length shows whose rule it was. */
function fixedRateParams(stream: Uint8Array, rate: number, chunk: ChunkSpec): ZfpParams {
  const blocks = countBlocks(chunk.shape);
  const [byRank, as3d] = [rankOf(chunk.shape), 3].map((rank) => {
    const params = paramsOf({ rate }, chunk.dataType, rank);
    const bits = blocks * params.maxbits;
    return { params, bits, bytes: wordPaddedBytes(bits) };
  });
  const fitsRank = 8 * stream.length >= byRank.bits && stream.length <= byRank.bytes;
  const fits3d = stream.length === as3d.bytes;
  if (fitsRank && (!fits3d || isZeroFrom(stream, byRank.bits))) return byRank.params;
  if (fits3d) return as3d.params;
  throw new CodecError(
    "corrupt_data",
    `the chunk has ${stream.length} bytes, but rate ${rate} gives it ${byRank.bytes} ` +
      `(or ${as3d.bytes} from zarrs); it is cut short, or the metadata is wrong`,
  );
}

function decodeHeaderless(stream: Uint8Array, mode: ZfpMode, chunk: ChunkSpec): DecodedStream {
  const rank = rankOf(chunk.shape);
  const params =
    "rate" in mode && rank !== 3
      ? fixedRateParams(stream, mode.rate, chunk)
      : paramsOf(mode, chunk.dataType, rank);
  return decodeLayout(stream, { shape: chunk.shape, params, bitOffset: 0 }, chunk);
}

/** True also for the first bytes of a header that was cut short. */
function startsLikeHeader(stream: Uint8Array): boolean {
  return stream.subarray(0, 3).every((byte, i) => byte === "zfp".charCodeAt(i));
}

function decodeEitherForm(stream: Uint8Array, mode: ZfpMode, chunk: ChunkSpec): DecodedStream {
  if (!startsLikeHeader(stream)) return decodeHeaderless(stream, mode, chunk);
  let layout: StreamLayout;
  try {
    layout = layoutInHeader(stream, chunk);
  } catch (headerError) {
    // Blocks can spell "zfp" by chance. Believe that only if they fill the chunk exactly.
    try {
      const decoded = decodeHeaderless(stream, mode, chunk);
      const { bitsRead } = decoded;
      if (wordPaddedBytes(bitsRead) === stream.length && isZeroFrom(stream, bitsRead)) {
        return decoded;
      }
    } catch (error) {
      if (!(error instanceof CodecError)) throw error;
    }
    throw headerError;
  }
  return decodeLayout(stream, layout, chunk);
}

export const registeredCodec: ArrayCodec = {
  kind: "array_to_bytes",
  encode(array, configuration, chunk) {
    const mode = strictMode(configuration, "zfp", ["write_header"]);
    if ("tolerance" in mode && !isFloatType(chunk.dataType)) {
      throw new CodecError(
        "unsupported_data",
        `zfp applies no tolerance to ${chunk.dataType}, and zarrs would not open the array; ` +
          "use reversible mode, or store floats",
      );
    }
    const withHeader = checkBoolean(configuration.write_header ?? false, "write_header");
    return encodePlainChunk(array, mode, chunk, withHeader ? "full" : "none");
  },
  decode(bytes, configuration, chunk) {
    const mode = configuredMode(configuration);
    return decodePlainChunk(bytes, chunk, (stream) =>
      configuration.write_header === true
        ? decodeLayout(stream, layoutInHeader(stream, chunk), chunk)
        : decodeEitherForm(stream, mode, chunk),
    );
  },
};
