import {
  type BytesCodec,
  type BytesSpec,
  bytesPerValue,
  CodecError,
  checkInteger,
  checkOptions,
  type Fields,
  isUnsignedType,
  refuseFortranOrder,
} from "@scicodecs/core/internal";
import { decodeBytes, decodeToEnd } from "../stream/decode.js";
import { encodeStream } from "../stream/encode.js";
import {
  bytesForBits,
  checkBlockSize,
  checkEvenBlockSize,
  MAX_RSI,
  type StreamParams,
} from "../stream/params.js";
import { FLAGS } from "./flags.js";

const NAME = "imagecodecs_aec";
const KEYS = ["bitspersample", "flags", "blocksize", "rsi"];

/** imagecodecs moves a value that is out of range to the nearest one in it. */
function clamped(value: unknown, field: string, min: number, max: number): number {
  return Math.max(min, Math.min(max, checkInteger(value, field, 0)));
}

function flagsOf({ flags }: Fields): number {
  return checkInteger(flags ?? FLAGS.preprocess, "flags", 0, 127);
}

function paramsOf(configuration: Fields): StreamParams {
  const flags = flagsOf(configuration);
  const has = (flag: keyof typeof FLAGS): boolean => (flags & FLAGS[flag]) !== 0;
  const bits = checkInteger(configuration.bitspersample ?? 8, "bitspersample", 1, 32);
  const blockSize = clamped(configuration.blocksize ?? 8, "blocksize", 8, 64);
  return {
    bits,
    blockSize: (has("anyBlockSize") ? checkEvenBlockSize : checkBlockSize)(
      blockSize,
      "blocksize",
      64,
    ),
    rsi: clamped(configuration.rsi ?? 2, "rsi", 1, MAX_RSI),
    preprocess: has("preprocess"),
    restricted: has("restricted"),
    padRsi: has("padRsi"),
    signed: has("signed"),
    sampleBytes: has("threeBytes") && bits > 16 && bits <= 24 ? 3 : bytesForBits(bits),
    bigEndian: has("bigEndian"),
  };
}

function decodeWith(bytes: Uint8Array, configuration: Fields, spec: BytesSpec): Uint8Array {
  const params = paramsOf(configuration);
  if (spec.byteLength === undefined) return decodeToEnd(bytes, params);
  return decodeBytes(bytes, params, spec.byteLength);
}

/** `imagecodecs_aec` in Zarr v3, where the configuration says everything. */
export const aecV3: BytesCodec = {
  kind: "bytes_to_bytes",
  encode(bytes, configuration, { byteLength = 0 }) {
    const params = paramsOf(checkOptions(configuration, `the ${NAME} configuration`, KEYS));
    const samples = byteLength / params.sampleBytes;
    if (samples % params.blockSize === 0) return encodeStream(bytes, params);
    throw new CodecError(
      "invalid_config",
      `Python cannot read an ${NAME} chunk of ${samples} samples, which leaves a block ` +
        `incomplete; choose chunks of a multiple of ${params.blockSize}, or use imagecodecs_szip`,
    );
  },
  decode: decodeWith,
};

/** In v2, imagecodecs' encoder takes the width and the sign from the array, and records neither. */
function asEncoded(configuration: Fields, { first, dataType }: BytesSpec): Fields {
  if (!first || !dataType) return configuration;
  return {
    ...configuration,
    bitspersample: configuration.bitspersample ?? 8 * bytesPerValue(dataType),
    flags: flagsOf(configuration) | (isUnsignedType(dataType) ? 0 : FLAGS.signed),
  };
}

/** For int8 and big-endian types, only some releases take the sign from the array. */
function checkSignIsImmaterial(decoded: Uint8Array, unsigned: Uint8Array, flags: unknown): void {
  if (unsigned.every((byte, i) => byte === decoded[i])) return;
  throw new CodecError(
    "unsupported_data",
    `this ${NAME} array does not say whether it was coded as signed, and releases of imagecodecs ` +
      `differ; if its writer reads it back wrongly, set "flags" to ${flags} in .zarray, and ` +
      "otherwise give it the unsigned dtype there",
  );
}

export const aecV2: BytesCodec = {
  kind: "bytes_to_bytes",
  encode(bytes, configuration, spec) {
    refuseFortranOrder(NAME, spec);
    const { bitspersample = 8, flags = flagsOf(configuration) } = asEncoded(configuration, spec);
    const sameBits = (bitspersample ?? 8) === (configuration.bitspersample ?? 8);
    if (sameBits && flagsOf({ flags }) === flagsOf(configuration)) {
      return aecV3.encode(bytes, configuration, spec);
    }
    throw new CodecError(
      "invalid_config",
      `Python would misread ${spec.dataType} under this ${NAME} configuration; ` +
        `set "bitspersample" to ${bitspersample} and "flags" to ${flags}`,
    );
  },
  decode(bytes, configuration, spec) {
    refuseFortranOrder(NAME, spec);
    const implied = asEncoded(configuration, spec);
    const decoded = decodeWith(bytes, implied, spec);
    const flags = flagsOf(configuration);
    if (flagsOf(implied) !== flags && (spec.dataType === "int8" || spec.bigEndian)) {
      checkSignIsImmaterial(decoded, decodeWith(bytes, { ...implied, flags }, spec), implied.flags);
    }
    return decoded;
  },
};
