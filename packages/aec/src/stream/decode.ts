import { allocate, CodecError, checkByteLimit, concatBytes } from "@scicodecs/core/internal";
import { openSlab, reserveCoded, SLACK } from "./kernel.js";
import { optionBits, type StreamParams } from "./params.js";

/** The kernel counts bits in 32. No encoder makes an interval a hundredth of this. */
const LONGEST_WINDOW = 2 ** 27;
const SEGMENT_BLOCKS = 64;

function damaged(problem: string): CodecError {
  return new CodecError(
    "corrupt_data",
    `the AEC stream ${problem}; it is damaged, or was written with other parameters`,
  );
}

/** Hands over the samples slab by slab, until `count` or the stream's end. Gives the bits read. */
function readSlabs(
  stream: Uint8Array,
  params: StreamParams,
  count: number,
  take: (samples: Uint8Array) => void,
): number {
  const slab = openSlab(params);
  const { kernel, capacity, samplesAt, codedAt } = slab;
  let windowBytes = slab.codedBytes + 1;
  let bit = 0;
  for (let done = 0; done < count; ) {
    const first = Math.floor(bit / 8);
    const input = stream.subarray(first, first + windowBytes);
    const final = first + input.length === stream.length;
    reserveCoded(slab, 2 * input.length + SLACK);
    kernel.bytes.set(input, codedAt);
    kernel.exports.startReading(codedAt, input.length, codedAt + input.length + 16, bit % 8);
    const wanted = Math.min(capacity, count - done);
    const decoded = kernel.exports.decode(samplesAt, wanted, final);
    if (decoded < 0) throw damaged(`has an impossible code after sample ${done}`);
    take(kernel.bytes.subarray(samplesAt, samplesAt + decoded * params.sampleBytes));
    done += decoded;
    bit = 8 * first + kernel.exports.bitsRead();
    if (final && decoded < wanted) break;
    // An encoder need not pick the shortest option, so an interval may outgrow the window.
    if (decoded === 0) windowBytes *= 2;
    if (windowBytes > LONGEST_WINDOW) throw damaged(`has an endless code after sample ${done}`);
  }
  return bit;
}

/** With no checksum, data after the last sample is the one sign of most damage. */
function checkEnd(stream: Uint8Array, bit: number): void {
  const used = Math.ceil(bit / 8);
  if (stream.subarray(used).every((byte) => byte === 0)) return;
  throw damaged(`ends after ${used} of its ${stream.length} bytes`);
}

/** A segment of zero blocks in one short code is the best that a stream can do. */
function checkPlausible(stream: Uint8Array, params: StreamParams, count: number): void {
  const codes = (8 * stream.length) / (optionBits(params) + 2);
  if (count <= codes * Math.min(params.rsi, SEGMENT_BLOCKS) * params.blockSize) return;
  throw damaged(`of ${stream.length} bytes cannot hold ${count} samples`);
}

/** Fills `out` with samples. */
function decodeStream(stream: Uint8Array, params: StreamParams, out: Uint8Array): void {
  const { sampleBytes, lineSamples = 1 } = params;
  const count = out.length / sampleBytes;
  if (!Number.isInteger(count)) throw damaged(`cannot fill ${out.length} bytes with its samples`);
  let filled = 0;
  const bit = readSlabs(stream, params, count, (samples) => {
    out.set(samples, filled);
    filled += samples.length;
  });
  if (filled < out.length) throw damaged(`ends after ${filled / sampleBytes} of ${count} samples`);
  // SZIP's writers differ in how far they pad an incomplete last line.
  if (count % lineSamples === 0) checkEnd(stream, bit);
}

export function decodeBytes(stream: Uint8Array, params: StreamParams, length: number): Uint8Array {
  checkPlausible(stream, params, length / params.sampleBytes);
  const out = allocate("uint8", length);
  decodeStream(stream, params, out);
  return out;
}

/** Every whole block of a stream whose length is not known, its padding included. */
export function decodeToEnd(stream: Uint8Array, params: StreamParams): Uint8Array {
  const parts: Uint8Array[] = [];
  let length = 0;
  const bit = readSlabs(stream, params, Number.POSITIVE_INFINITY, (samples) => {
    length += samples.length;
    checkByteLimit(length);
    parts.push(samples.slice());
  });
  checkEnd(stream, bit);
  return concatBytes(parts);
}
