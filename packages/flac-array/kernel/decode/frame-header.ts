import { crc8 } from "../common/crc";
import {
  BLOCK_SIZE_IN_8_BITS,
  BLOCK_SIZE_IN_16_BITS,
  bitDepthOf,
  blockSizeOf,
  LEFT_SIDE,
  MAX_BLOCK_SIZE,
  MID_SIDE,
  SYNC_CODE,
} from "../common/format";

// The stream, as STREAMINFO describes it.
export let channels: i32 = 0;
export let bitDepth: i32 = 0;

// Taken from the first frame, which unlike STREAMINFO has a checksum.
let firstBlockSize: i32 = 0;
let hasVariableBlocks = false;

// The header last read.
export let blockSize: i32 = 0;
export let assignment: i32 = 0;
export let firstSample: f64 = 0;

let cursor: usize = 0;

export function openStream(streamChannels: i32, streamBitDepth: i32): void {
  channels = streamChannels;
  bitDepth = streamBitDepth;
  firstBlockSize = 0;
}

export function largestBlockSize(): i32 {
  return hasVariableBlocks ? MAX_BLOCK_SIZE : firstBlockSize;
}

function nextByte(): i32 {
  return load<u8>(cursor++);
}

function nextTwoBytes(): i32 {
  const high = nextByte();
  return (high << 8) | nextByte();
}

/** A number of up to 36 bits, coded like UTF-8; -1 if it is malformed. */
function readCodedNumber(): i64 {
  const lead = nextByte();
  const length = clz(~(lead << 24));
  if (length === 0) return lead;
  if (length === 1 || length === 8) return -1;
  let number = <i64>(lead & (0x7f >> length));
  for (let i = 1; i < length; i++) {
    const byte = nextByte();
    if (byte >> 6 !== 2) return -1;
    number = (number << 6) | (byte & 0x3f);
  }
  return number;
}

function readBlockSize(code: i32): i32 {
  if (code === BLOCK_SIZE_IN_8_BITS) return nextByte() + 1;
  if (code === BLOCK_SIZE_IN_16_BITS) return nextTwoBytes() + 1;
  return blockSizeOf(code);
}

function skipSampleRate(code: i32): bool {
  if (code >= 12) cursor += code === 12 ? 1 : 2;
  return code !== 15;
}

function readChannelsAndDepth(byte: i32): bool {
  assignment = byte >> 4;
  const depth = bitDepthOf((byte >> 1) & 7);
  if ((byte & 1) !== 0 || assignment > MID_SIDE || (depth !== 0 && depth !== bitDepth)) {
    return false;
  }
  return channels === (assignment < LEFT_SIDE ? assignment + 1 : 2);
}

/**
 * Reads a header and returns its length, or 0 unless it is a sound one of this stream.
 * It looks at no more than `MAX_HEADER_BYTES`.
 */
export function readFrameHeader(start: usize): i32 {
  cursor = start;
  const sync = nextTwoBytes();
  if ((sync & ~1) !== SYNC_CODE) return 0;
  const isVariable = (sync & 1) !== 0;
  const codes = nextByte();
  if (!readChannelsAndDepth(nextByte())) return 0;
  const number = readCodedNumber();
  blockSize = readBlockSize(codes >> 4);
  if (number < 0 || blockSize === 0 || !skipSampleRate(codes & 15)) return 0;
  if (crc8(start, ++cursor) !== 0) return 0;

  if (firstBlockSize === 0) {
    firstBlockSize = min(blockSize, MAX_BLOCK_SIZE);
    hasVariableBlocks = isVariable;
  }
  if (isVariable !== hasVariableBlocks || blockSize > largestBlockSize()) return 0;
  firstSample = <f64>(isVariable ? number : number * firstBlockSize);
  return <i32>(cursor - start);
}

/** The first address from `start` up to `end` that holds a sound header, or 0. */
export function findFrameHeader(start: usize, end: usize): usize {
  const firstByte = i8x16.splat(<i8>(SYNC_CODE >> 8));
  const secondByte = i8x16.splat(<i8>(SYNC_CODE | 1));
  const blockingBit = i8x16.splat(1);
  for (let at = start; at < end; at += 16) {
    const first = i8x16.eq(v128.load(at), firstByte);
    const second = i8x16.eq(v128.or(v128.load(at, 1), blockingBit), secondByte);
    for (let hits = i8x16.bitmask(v128.and(first, second)); hits !== 0; hits &= hits - 1) {
      const candidate = at + ctz(hits);
      if (candidate < end && readFrameHeader(candidate) !== 0) return candidate;
    }
  }
  return 0;
}
