// Finds the frame that holds a sample, in a stream with no seek table.
//
// Samples can imitate a frame, checksums and all, so no header is believed alone. No frame is
// longer than its reach, so a false header has the true ones before and after it within that
// distance, and its number cannot lie between theirs. A header is therefore true if all those
// within reach of it follow on from each other.
import { decoderKernel } from "./decoder-kernel.js";
import type { FramePosition } from "./frames.js";
import type { Metadata } from "./metadata.js";

interface FrameHeader extends FramePosition {
  blockSize: number;
}

const MAX_HEADER_BYTES = 16;
const SCAN_BYTES = 8192;

/** Calls `visit` with each sound header that starts from `start` up to `end`, until it says false. */
function scanHeaders(
  bytes: Uint8Array,
  start: number,
  end: number,
  visit: (header: FrameHeader) => boolean,
): void {
  const kernel = decoderKernel();
  const { exports, workspace } = kernel;
  kernel.reserve(SCAN_BYTES + 2 * MAX_HEADER_BYTES);
  for (let from = start; from < end; from += SCAN_BYTES) {
    const length = Math.min(SCAN_BYTES, end - from);
    const piece = bytes.subarray(from, from + length + MAX_HEADER_BYTES);
    kernel.bytes.set(piece, workspace);
    kernel.bytes.fill(0, workspace + piece.length, workspace + length + 2 * MAX_HEADER_BYTES);
    for (let found = workspace - 1; ; ) {
      found = exports.findFrameHeader(found + 1, workspace + length);
      if (found === 0) break;
      const byte = from + found - workspace;
      const sample = exports.headerFirstSample();
      if (!visit({ byte, sample, blockSize: exports.headerBlockSize() })) return;
    }
  }
}

function firstHeader(bytes: Uint8Array, start: number, end: number): FrameHeader | undefined {
  let first: FrameHeader | undefined;
  scanHeaders(bytes, start, end, (header) => {
    first = header;
    return false;
  });
  return first;
}

/** An encoder stores samples as they are rather than expand them; this allows two bits more. */
function reachOf({ channels, bitDepth }: Metadata): number {
  const samples = decoderKernel().exports.largestBlockSize() * channels;
  return Math.ceil((samples * (bitDepth + 2)) / 8) + 2 * MAX_HEADER_BYTES * channels;
}

/** The header that claims to hold `sample`, by turns interpolating and halving. */
function search(
  bytes: Uint8Array,
  first: FrameHeader,
  sample: number,
  sampleAtEnd: number,
): FrameHeader | undefined {
  let low = first;
  let high: FramePosition = { byte: bytes.length, sample: sampleAtEnd };
  for (let turn = 0; low.sample + low.blockSize <= sample; turn++) {
    const span = high.byte - low.byte - 1;
    if (span <= 0) return undefined;
    const guess = (sample - low.sample - low.blockSize) / (high.sample - low.sample);
    const from = low.byte + 1 + Math.floor(span * (turn % 3 === 2 ? 0.5 : guess));
    const found = firstHeader(bytes, from, high.byte);
    if (found && found.sample <= sample) low = found;
    else high = { byte: from, sample: found?.sample ?? high.sample };
  }
  return low;
}

function isInSequence(bytes: Uint8Array, start: number, end: number): boolean {
  let expected: number | undefined;
  let follows = true;
  scanHeaders(bytes, start, end, ({ sample, blockSize }) => {
    follows = sample === (expected ?? sample);
    expected = sample + blockSize;
    return follows;
  });
  return follows;
}

/** Consecutive bytes of a stream. */
export interface StreamWindow {
  bytes: Uint8Array;
  /** Where in the stream they start. */
  byteOffset: number;
  /** The length of the whole stream. */
  streamBytes: number;
}

/** Whether the open stream's first header is sound. Reading it gives later ones their meaning. */
export function readFirstHeader(head: Uint8Array, { framesStart }: Metadata): boolean {
  return firstHeader(head, framesStart, framesStart + 1)?.sample === 0;
}

/** The frame that holds `sample`, as a position in the window, unless there is any doubt of it. */
export function seek(
  { bytes, byteOffset, streamBytes }: StreamWindow,
  metadata: Metadata,
  sample: number,
  streamLength: number,
): FramePosition | undefined {
  const framesStart = metadata.framesStart - byteOffset;
  const first = firstHeader(bytes, Math.max(framesStart, 0), bytes.length);
  if (!first || first.sample > sample) return undefined;
  const windowEnd = (streamLength * (byteOffset + bytes.length)) / streamBytes;
  const found = search(bytes, first, sample, Math.max(windowEnd, sample + 1));
  if (!found || found.byte === framesStart) return found;
  const reach = reachOf(metadata);
  const start = Math.max(found.byte - reach, framesStart);
  const end = Math.min(found.byte + reach, streamBytes - byteOffset);
  return start >= 0 && end <= bytes.length && isInSequence(bytes, start, end) ? found : undefined;
}
