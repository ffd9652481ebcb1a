// The decoder's exports. src/stream/decoder-kernel.ts describes them.
import { blockSize, firstSample } from "./decode/frame-header";
import { bytesRead, samplesRead } from "./decode/frames";
import { OUTPUT } from "./decode/output-format";

export { findFrameHeader, largestBlockSize, openStream } from "./decode/frame-header";
export { decodeFrames, setInput } from "./decode/frames";
export { outputStride, setOutput } from "./decode/output-format";

export function headerFirstSample(): f64 {
  return firstSample;
}

export function headerBlockSize(): i32 {
  return blockSize;
}

export function inputBytesRead(): i32 {
  return bytesRead;
}

export function batchSamples(): i32 {
  return samplesRead;
}

export function outputAddress(): usize {
  return OUTPUT;
}
