// Frames are decoded in batches, so that prediction has several subframes to run side by side.
import { Status } from "../../src/stream/kernel-codes";
import { crc16 } from "../common/crc";
import { isSideChannel, LEFT_SIDE, MAX_HEADER_BYTES } from "../common/format";
import { hasOverrun, moveTo, openInput, position, readUnsigned } from "./bit-reader";
import {
  assignment,
  bitDepth,
  blockSize,
  channels,
  firstSample,
  readFrameHeader,
} from "./frame-header";
import { writeFrame } from "./output";
import { OUTPUT, outputStride } from "./output-format";
import { writeLowWords } from "./output-words";
import { finishPrediction, startPrediction } from "./prediction";
import { restoreStereo } from "./stereo";
import {
  constantOf,
  finishSamples,
  MAX_SUBFRAMES,
  PLANE_BYTES,
  readSubframe,
  subframeAt,
} from "./subframe";

const MAX_FRAMES: i32 = 4;
const ASSIGNMENTS = memory.data(MAX_FRAMES);

let input: usize = 0;
let inputLength: i32 = 0;
let endsStream = false;

/** Where in the input the last sound frame ends. */
export let bytesRead: i32 = 0;
/** The samples in the last batch. */
export let samplesRead: i32 = 0;

/** The input is a part of the stream that starts with a frame. */
export function setInput(address: usize, length: i32, isLastPart: bool): void {
  input = address;
  inputLength = length;
  endsStream = isLastPart;
  bytesRead = 0;
  openInput(address, length);
}

/** Reads the header at the reader's position, which must be that of the frame at `sample`. */
function expectHeader(sample: f64): Status {
  const offset = <i32>(position >> 3);
  const length = readFrameHeader(input + offset);
  if (length === 0) {
    return offset + MAX_HEADER_BYTES > inputLength ? Status.EndOfInput : Status.BadHeader;
  }
  moveTo(position + length * 8);
  if (hasOverrun()) return Status.EndOfInput;
  return firstSample === sample ? Status.Ok : Status.OutOfSequence;
}

/** Reads the subframes and the footer of the frame whose header was just read. */
function readBody(frame: i32): Status {
  store<u8>(ASSIGNMENTS + frame, assignment);
  for (let channel = 0; channel < channels; channel++) {
    const depth = bitDepth + <i32>isSideChannel(assignment, channel);
    const isValid = readSubframe(subframeAt(frame * channels + channel), blockSize, depth);
    if (hasOverrun()) return Status.EndOfInput;
    if (!isValid) return Status.BadSubframe;
  }
  const paddingBits = -position & 7;
  if (paddingBits > 0 && readUnsigned(paddingBits) !== 0) return Status.BadSubframe;
  moveTo(position + 16);
  if (hasOverrun()) return Status.EndOfInput;
  return crc16(input + bytesRead, input + (position >> 3)) === 0 ? Status.Ok : Status.BadChecksum;
}

/** False if a sample is out of range. */
function outputFrame(frame: i32, target: usize): bool {
  const first = subframeAt(frame * channels);
  const stereo = <i32>load<u8>(ASSIGNMENTS + frame);
  finishSamples(first);
  if (channels === 2 && stereo < LEFT_SIDE) {
    const second = subframeAt(frame * 2 + 1);
    const isDone =
      second.isConstant && writeLowWords(target, first.plane, constantOf(second), first.blockSize);
    if (isDone) return true;
  }
  for (let other = 1; other < channels; other++)
    finishSamples(subframeAt(frame * channels + other));
  restoreStereo(stereo, first.plane, first.plane + PLANE_BYTES, first.blockSize);
  return writeFrame(target, first.plane, PLANE_BYTES, first.blockSize);
}

function restoreFrames(count: i32): Status {
  // Channel by channel, since one channel's subframes tend to have like orders.
  for (let channel = 0; channel < channels; channel++) {
    for (let frame = 0; frame < count; frame++) {
      startPrediction(subframeAt(frame * channels + channel));
    }
  }
  finishPrediction();
  let target = OUTPUT;
  for (let frame = 0; frame < count; frame++) {
    if (!outputFrame(frame, target)) return Status.SampleOutOfRange;
    target += subframeAt(frame * channels).blockSize * outputStride();
  }
  return Status.Ok;
}

/**
 * Decodes the input's next batch of frames to `OUTPUT`. The first must be at sample `from`, and no
 * frame from `until` on is decoded. After `EndOfInput` the frames read so far are still good.
 */
export function decodeFrames(from: f64, until: f64): Status {
  samplesRead = 0;
  moveTo(bytesRead * 8);
  const capacity = min(MAX_FRAMES, MAX_SUBFRAMES / channels);
  let count = 0;
  let status = expectHeader(from);
  while (status === Status.Ok && count < capacity && from + samplesRead < until) {
    const samples = samplesRead + blockSize;
    status = readBody(count);
    if (status !== Status.Ok) break;
    // Damage can move a frame's end, and one such end in 65536 passes the CRC. So a frame counts
    // only once the next header, or the stream's end, is found where it ends.
    const end = <i32>(position >> 3);
    const isLast = endsStream && end === inputLength;
    if (!isLast) status = expectHeader(from + samples);
    if (status !== Status.Ok) break;
    bytesRead = end;
    samplesRead = samples;
    count++;
    if (isLast) break;
  }
  if (status !== Status.Ok && status !== Status.EndOfInput) return status;
  const restored = restoreFrames(count);
  return restored === Status.Ok ? status : restored;
}
