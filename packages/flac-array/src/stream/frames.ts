// Feeds the decoder a window of bytes at a time, so that its memory does not grow with the stream.
import type { CodecError } from "@scicodecs/core/internal";
import { decoderKernel, INPUT_PADDING } from "./decoder-kernel.js";
import { Status } from "./kernel-codes.js";
import { corruptFlac } from "./metadata.js";

/** Where a frame starts. */
export interface FramePosition {
  byte: number;
  sample: number;
}

/** Takes the values of `count` samples from `sample` on. They are gone after the call. */
export type SampleSink = (values: Uint8Array, sample: number, count: number) => void;

export const WINDOW_BYTES: number = 2 ** 18;
/** Seven times the largest frame that stores its samples as they are. */
const MAX_FRAME_BYTES = 2 ** 24;

const FAULTS: Partial<Record<Status, string>> = {
  [Status.EndOfInput]: "is cut short",
  [Status.BadHeader]: "has a bad header",
  [Status.OutOfSequence]: "is out of sequence",
  [Status.BadSubframe]: "is not validly coded",
  [Status.BadChecksum]: "fails its checksum",
  [Status.SampleOutOfRange]: "has a sample that its data type cannot hold",
};

function corruptFrame(status: Status, sample: number): CodecError {
  return corruptFlac(`a frame at or just after sample ${sample} ${FAULTS[status]}`);
}

/** Decodes the frames that lie whole in one window, and moves `at` past them. */
function decodeWindow(
  bytes: Uint8Array,
  end: number,
  at: FramePosition,
  until: number,
  sink: SampleSink,
): void {
  const kernel = decoderKernel();
  const { exports, workspace } = kernel;
  const start = at.byte;
  const endsStream = end === bytes.length;
  kernel.reserve(2 * (end - start) + INPUT_PADDING);
  kernel.bytes.set(bytes.subarray(start, end), workspace);
  exports.setInput(workspace, end - start, endsStream);
  const output = exports.outputAddress();
  const stride = exports.outputStride();
  let status = Status.Ok;
  while (status === Status.Ok && at.sample < until && at.byte < end) {
    status = exports.decodeFrames(at.sample, until);
    const isSound = status === Status.Ok || (status === Status.EndOfInput && !endsStream);
    if (!isSound) throw corruptFrame(status, at.sample);
    const count = exports.batchSamples();
    sink(kernel.bytes.subarray(output, output + count * stride), at.sample, count);
    at.sample += count;
    at.byte = start + exports.inputBytesRead();
  }
}

/**
 * Decodes the open stream's frames from `from` on, until sample `until` or the stream's end, and
 * returns where it stopped. `expectedBytes` is a guess at how many bytes that takes.
 */
export function decodeFrames(
  bytes: Uint8Array,
  from: FramePosition,
  until: number,
  sink: SampleSink,
  expectedBytes: number = WINDOW_BYTES,
): FramePosition {
  const at = { byte: from.byte, sample: from.sample };
  let length = Math.min(expectedBytes, WINDOW_BYTES);
  while (at.sample < until && at.byte < bytes.length) {
    const start = at.byte;
    decodeWindow(bytes, Math.min(start + length, bytes.length), at, until, sink);
    // The frame that a window cuts is read again, so a window should hold several.
    if (at.byte - start > length * 0.75) continue;
    if (at.byte === start && length === MAX_FRAME_BYTES) {
      throw corruptFlac(`the frame at sample ${at.sample} runs on for over ${length} bytes`);
    }
    length = Math.min(2 * length, MAX_FRAME_BYTES);
  }
  return at;
}
