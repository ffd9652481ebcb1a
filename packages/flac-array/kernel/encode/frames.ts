import { crc8, crc16 } from "../common/crc";
import {
  BLOCK_SIZE_IN_8_BITS,
  BLOCK_SIZE_IN_16_BITS,
  bitDepthOf,
  blockSizeOf,
  isSideChannel,
  SYNC_CODE,
} from "../common/format";
import { finishWriting, startWriting, writeUnsigned } from "./bit-writer";
import { padValues, readBlock } from "./input";
import { setLevel } from "./levels";
import { chooseAssignment, planeOf } from "./stereo";
import { writeSubframe } from "./subframe";

let channels: i32 = 0;
let bitDepth: i32 = 0;
let bitDepthCode: i32 = 0;
let sampleRateCode: i32 = 0;
let blockSize: i32 = 0;
let frameNumber: u32 = 0;

export function openStream(
  streamChannels: i32,
  streamBitDepth: i32,
  streamSampleRateCode: i32,
  streamBlockSize: i32,
  level: i32,
): void {
  channels = streamChannels;
  bitDepth = streamBitDepth;
  sampleRateCode = streamSampleRateCode;
  blockSize = streamBlockSize;
  frameNumber = 0;
  bitDepthCode = 7;
  while (bitDepthCode > 0 && bitDepthOf(bitDepthCode) !== bitDepth) bitDepthCode--;
  setLevel(level);
}

function blockSizeCode(count: i32): i32 {
  for (let code = 15; code > 0; code--) if (blockSizeOf(code) === count) return code;
  return count <= 256 ? BLOCK_SIZE_IN_8_BITS : BLOCK_SIZE_IN_16_BITS;
}

/** Like UTF-8: a lead byte with a one for each byte, then six bits in each of the others. */
function writeCodedNumber(number: u32): void {
  const following = number < 0x80 ? 0 : (30 - clz(number)) / 5;
  const lead: u32 = following === 0 ? 0 : (0xff80 >> following) & 0xff;
  writeUnsigned(lead | (number >> (6 * following)), 8);
  for (let shift = 6 * (<i32>following - 1); shift >= 0; shift -= 6) {
    writeUnsigned(0x80 | ((number >> shift) & 0x3f), 8);
  }
}

function writeHeader(target: usize, count: i32, assignment: i32): usize {
  const sizeCode = blockSizeCode(count);
  startWriting();
  writeUnsigned(SYNC_CODE, 16);
  writeUnsigned(
    (sizeCode << 12) | (sampleRateCode << 8) | (assignment << 4) | (bitDepthCode << 1),
    16,
  );
  writeCodedNumber(frameNumber++);
  if (sizeCode === BLOCK_SIZE_IN_8_BITS) writeUnsigned(count - 1, 8);
  if (sizeCode === BLOCK_SIZE_IN_16_BITS) writeUnsigned(count - 1, 16);
  const end = finishWriting(target);
  store<u8>(end, crc8(target, end));
  return end + 1;
}

function writeFrame(target: usize, count: i32): usize {
  const assignment = channels === 1 ? 0 : chooseAssignment(count);
  const body = writeHeader(target, count, assignment);
  startWriting();
  for (let channel = 0; channel < channels; channel++) {
    const depth = bitDepth + <i32>isSideChannel(assignment, channel);
    writeSubframe(planeOf(assignment, channel), count, depth);
  }
  const end = finishWriting(body);
  store<u16>(end, bswap<u16>(<u16>crc16(target, end)));
  return end + 2;
}

/**
 * Encodes the stream's next `count` samples, which lie `stride` bytes apart. Returns the end of
 * their frames, or 0 if a float has no integer.
 */
export function encodeFrames(source: usize, count: i32, stride: i32, target: usize): usize {
  padValues(source, count, stride);
  let end = target;
  for (let done = 0; done < count; done += blockSize) {
    const length = min(blockSize, count - done);
    if (!readBlock(source + done * stride, length, channels)) return 0;
    end = writeFrame(end, length);
  }
  return end;
}
