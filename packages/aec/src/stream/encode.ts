import { CodecError, concatBytes } from "@scicodecs/core/internal";
import { openSlab, reserveCoded } from "./kernel.js";
import type { StreamParams } from "./params.js";

function tooWide(samples: Uint8Array, position: number, params: StreamParams): CodecError {
  const { bits, sampleBytes, bigEndian } = params;
  const signed = params.signed && params.preprocess;
  const bytes = [...samples.subarray(position * sampleBytes, (position + 1) * sampleBytes)];
  const word = (bigEndian ? bytes : bytes.reverse()).reduce((sum, byte) => sum * 256 + byte);
  const value = signed ? BigInt.asIntN(8 * sampleBytes, BigInt(word)) : word;
  return new CodecError(
    "unsupported_data",
    `the value ${value} at position ${position} does not fit ${bits} ` +
      `${signed ? "signed" : "unsigned"} bits; raise the bits per sample`,
  );
}

export function encodeStream(samples: Uint8Array, params: StreamParams): Uint8Array {
  const { sampleBytes, bits, lineSamples } = params;
  const total = samples.length / sampleBytes;
  if (!Number.isInteger(total)) {
    throw new CodecError(
      "invalid_config",
      `${samples.length} bytes are not a whole number of ${bits}-bit samples; ` +
        "choose the bits per sample to suit the data type",
    );
  }
  const slab = openSlab(params);
  const { kernel, capacity, samplesAt, codedAt } = slab;
  reserveCoded(slab, slab.codedBytes);
  kernel.exports.resetWriter();
  const parts: Uint8Array[] = [];
  for (let done = 0; done < total; done += capacity) {
    const count = Math.min(capacity, total - done);
    kernel.bytes.set(samples.subarray(done * sampleBytes, (done + count) * sampleBytes), samplesAt);
    const final = done + count === total;
    const length = kernel.exports.encode(samplesAt, count, codedAt, Boolean(lineSamples), final);
    if (length < 0) throw tooWide(samples, done - 1 - length, params);
    parts.push(kernel.bytes.slice(codedAt, codedAt + length));
  }
  return parts.length === 1 ? parts[0] : concatBytes(parts);
}
