import { decodeFlac, decodeStreamWindow, encodeStream } from "../src/stream/index.js";
import { decodeInt16File, encodeInt16File } from "../src/stream/int16-file.js";
import { crc8, crc16, randomFile } from "./stream-builder.js";
import { decodeLike, signal } from "./stream-samples.js";

const METADATA_BYTES = 42;

function headerLength(frame) {
  const numberBytes = Math.max(Math.clz32(~(frame[4] << 24)), 1);
  const sizeBytes = { 6: 1, 7: 2 }[frame[2] >> 4] ?? 0;
  const rateBytes = { 12: 1, 13: 2, 14: 2 }[frame[2] & 15] ?? 0;
  return 4 + numberBytes + sizeBytes + rateBytes;
}

/** Mends both checksums of each frame, taking a sync code and a known rate for a frame's start. */
function repair(input) {
  const bytes = input.slice();
  let end = bytes.length;
  for (let at = end - 8; at >= METADATA_BYTES; at--) {
    const isStart = bytes[at] === 0xff && bytes[at + 1] >> 1 === 0x7c && (bytes[at + 2] & 15) === 9;
    if (!isStart && at !== METADATA_BYTES) continue;
    const frame = bytes.subarray(at, end);
    const length = headerLength(frame);
    frame[length] = crc8(frame.subarray(0, length));
    const sum = crc16(frame.subarray(0, -2));
    frame[frame.length - 2] = sum >> 8;
    frame[frame.length - 1] = sum;
    end = at;
  }
  return bytes;
}

const files = () =>
  [4, 8, 13, 16, 24, 32, 32, 32].flatMap((bitDepth, seed) =>
    [1, 2, 3].map((channels) => {
      const format = { bitDepth, channels, frames: 1 + (seed % 3), isVariable: seed % 2 === 1 };
      return randomFile(seed + 10 * channels, { ...format, blockSize: 40 }).bytes;
    }),
  );

const LENGTH = 96;
const NAMES = ["noisyTone", "spikes", "offset", "constant"];
const quantisation = { offset: 1, gain: 10 };

const manyFrames = randomFile(4, { bitDepth: 32, channels: 1, frames: 24, blockSize: 16 });

/** A range in the middle, from the whole stream and from a window that lacks its start. */
function readRange(bytes) {
  const options = { start: 200, streamLength: manyFrames.data.length };
  const out = new Int32Array(30);
  const window = { bytes: bytes.subarray(100), byteOffset: 100, streamBytes: bytes.length };
  return [decodeStreamWindow(bytes, window, out, options) && out, decodeLike(out, bytes, options)];
}

export const targets = [
  { name: "FLAC file", seeds: files, run: decodeFlac, repair },
  {
    name: "FLAC stream",
    seeds: () =>
      NAMES.flatMap((name) =>
        [1e3, 1e12].map((size) =>
          encodeStream(signal(BigInt64Array, name, LENGTH, size), { level: 5 }),
        ),
      ),
    run: (bytes) => decodeLike(new Float64Array(LENGTH), bytes, { quantisation }),
    repair,
  },
  { name: "FLAC range", seeds: () => [manyFrames.bytes], run: readRange, repair },
  {
    name: "FLAC numcodecs chunk",
    seeds: () =>
      NAMES.flatMap((name) =>
        [1, 2].map((channels) => {
          const options = { level: 5, channels, sampleRate: 44100, blockSize: 32 };
          return encodeInt16File(signal(Int16Array, name, LENGTH, 3e4), options);
        }),
      ),
    run: (bytes) => decodeInt16File(bytes, LENGTH),
    repair,
  },
];
