import { bestSplit, pairCode, pairsCost, shiftedSum, splitCost } from "./costs";
import { mapErrors } from "./predictor";
import { loadSamples } from "./samples";
import {
  blockSize,
  intervalBlocks,
  lineSamples,
  optionBits,
  padIntervals,
  preprocess,
  REST_OF_SEGMENT,
  SEGMENT_BLOCKS,
  sampleBits,
  sampleBytes,
  scratch,
} from "./settings";
import { cursor, flushBytes, padToByte, startWriting, writeBits, writeSequence } from "./writer";

/** Kept aside, with a zero in its place, so that it never counts towards a cost. */
let reference: u32 = 0;

function writeOption(option: u32, bits: u32, block: i32): void {
  writeBits(option, bits);
  if (block === 0 && preprocess) writeBits(reference, sampleBits);
}

function writeZeroBlocks(first: i32, count: i32, endsSegment: bool): void {
  writeOption(0, optionBits + 1, first);
  if (count <= REST_OF_SEGMENT) writeSequence(count - 1);
  else writeSequence(endsSegment ? REST_OF_SEGMENT : count);
}

function writeFields(at: usize, end: usize, bits: u32): void {
  const mask = u32.MAX_VALUE >> (32 - bits);
  for (; at < end; at += 4) inline.always(writeBits(load<u32>(at) & mask, bits));
}

function writeBlock(block: i32, start: usize, end: usize, sum: u64): void {
  const first = block === 0 && preprocess ? start + 4 : start;
  const split = bestSplit(first, end, sum);
  const paired = pairsCost(start, end);
  const plain = <u64>((end - first) >> 2) * sampleBits;
  if (plain <= min(splitCost, paired)) {
    writeOption((1 << optionBits) - 1, optionBits, block);
    writeFields(first, end, sampleBits);
  } else if (paired <= splitCost) {
    writeOption(1, optionBits + 1, block);
    for (let at = start; at < end; at += 8) writeSequence(pairCode(at));
  } else {
    writeOption(split + 1, optionBits, block);
    for (let at = first; at < end; at += 4) inline.always(writeSequence(load<u32>(at) >> split));
    if (split > 0) writeFields(first, end, split);
  }
}

function writeInterval(blocks: i32): void {
  let run = 0;
  for (let block = 0; block < blocks; block++) {
    const start = scratch + 4 * block * blockSize;
    const end = start + 4 * blockSize;
    const sum = shiftedSum(start, end, 0);
    if (sum > 0) {
      if (run > 0) writeZeroBlocks(block - run, run, false);
      run = 0;
      writeBlock(block, start, end, sum);
      continue;
    }
    run++;
    // A run that only ends the data is counted out, or libaec would return a whole segment.
    const endsSegment = block + 1 === intervalBlocks || (block + 1) % SEGMENT_BLOCKS === 0;
    if (endsSegment || block + 1 === blocks) {
      writeZeroBlocks(block + 1 - run, run, endsSegment);
      run = 0;
    }
  }
}

/**
 * Gives the bytes written, or for a sample that is too wide, -1 minus its position. SZIP pads the
 * last line to a `wholeInterval`. Bits short of a byte wait for the `final` call.
 */
export function encode(
  samples: usize,
  count: i32,
  output: usize,
  wholeInterval: bool,
  final: bool,
): i32 {
  startWriting(output);
  for (let done = 0; done < count; done += lineSamples) {
    const real = min(lineSamples, count - done);
    const tooWide = loadSamples(samples + done * sampleBytes, real);
    if (tooWide >= 0) return -1 - done - tooWide;
    if (preprocess) {
      mapErrors(real);
      reference = load<u32>(scratch);
      store<u32>(scratch, 0);
    }
    const blocks = wholeInterval ? intervalBlocks : (real + blockSize - 1) / blockSize;
    memory.fill(scratch + 4 * real, 0, 4 * (blocks * blockSize - real));
    writeInterval(blocks);
    if (padIntervals) padToByte();
  }
  if (final) padToByte();
  flushBytes();
  return <i32>(cursor - output);
}
