import type { BytesCodec, ZarrCodecs } from "../codec.js";
import { crc32c } from "../crc32c.js";
import { CodecError } from "../errors.js";
import { allocate } from "../limits.js";
import { checkChoice, checkOptions, type Fields } from "../options.js";

const CHECKSUM_BYTES = 4;

/** Where the checksum and the payload start. numcodecs can put the checksum first. */
function positions({ location = "end" }: Fields, payloadLength: number): [number, number] {
  const atEnd = checkChoice(location ?? "end", "location", ["start", "end"]) === "end";
  return atEnd ? [payloadLength, 0] : [0, CHECKSUM_BYTES];
}

function checksumCodec(keys: string[], defaults: Fields): BytesCodec {
  return {
    kind: "bytes_to_bytes",
    encodedSize: (size) => size + CHECKSUM_BYTES,
    encode(payload, configuration) {
      checkOptions(configuration, "the crc32c configuration", keys);
      const [checksumAt, payloadAt] = positions({ ...configuration, ...defaults }, payload.length);
      const bytes = allocate("uint8", payload.length + CHECKSUM_BYTES);
      bytes.set(payload, payloadAt);
      new DataView(bytes.buffer).setUint32(checksumAt, crc32c(payload), true);
      return bytes;
    },
    decode(bytes, configuration) {
      const length = bytes.length - CHECKSUM_BYTES;
      if (length >= 0) {
        const [checksumAt, payloadAt] = positions({ ...configuration, ...defaults }, length);
        const payload = bytes.subarray(payloadAt, payloadAt + length);
        const stored = new DataView(bytes.buffer, bytes.byteOffset).getUint32(checksumAt, true);
        if (stored === crc32c(payload)) return payload;
      }
      throw new CodecError(
        "corrupt_data",
        `the chunk's ${bytes.length} bytes do not match their crc32c checksum; ` +
          "it is damaged or cut short, so restore it from another copy",
      );
    },
  };
}

/** Replaces zarrita's `crc32c`, which neither writes nor verifies. */
export const crc32cCodecs: ZarrCodecs = {
  names: ["crc32c", "numcodecs.crc32c"],
  load: async () => ({
    crc32c: checksumCodec([], { location: "end" }),
    "numcodecs.crc32c": checksumCodec(["location"], {}),
  }),
};
