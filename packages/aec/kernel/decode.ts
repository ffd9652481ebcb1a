import { unmapErrors, wordsFit } from "./predictor";
import {
  appendFields,
  endPosition,
  position,
  readBits,
  readFields,
  readSequences,
  skipToByte,
} from "./reader";
import { storeSamples } from "./samples";
import {
  blockSize,
  intervalBlocks,
  largest,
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

const DAMAGED = -1;

let finishedAt: u32 = 0;

/** The bit after the last thing that `decode` finished. */
export function bitsRead(): u32 {
  return finishedAt;
}

function readZeroBlocks(block: i32, start: usize, at: usize): i32 {
  const code = readSequences(at, at + 4);
  const left = intervalBlocks - block;
  let count = <i32>code;
  if (count < REST_OF_SEGMENT) count++;
  else if (count === REST_OF_SEGMENT) count = min(left, SEGMENT_BLOCKS - (block % SEGMENT_BLOCKS));
  if (<u32>count > <u32>left) return DAMAGED;
  memory.fill(at, 0, start + 4 * count * blockSize - at);
  return count;
}

/** The second extension: one code for each pair, counting along the diagonals of equal sums. */
function readPairs(start: usize, at: usize, end: usize): void {
  const reference = load<u32>(start);
  let code = start + 2 * blockSize;
  readSequences(code, end);
  if (position > endPosition) return;
  for (let pair = start; pair < end; pair += 8, code += 4) {
    let second = load<u32>(code);
    let sum: u32 = 0;
    while (second > sum) second -= ++sum;
    store<u32>(pair, sum - second);
    store<u32>(pair, second, 4);
  }
  if (at !== start) store<u32>(start, reference);
}

/** Reads one coded data set, and gives the number of blocks that it stands for. */
function readBlocks(block: i32): i32 {
  const start = scratch + 4 * block * blockSize;
  const end = start + 4 * blockSize;
  const option = inline.always(readBits(optionBits));
  if (option === ((<u32>1) << optionBits) - 1) {
    readFields(start, end, sampleBits);
    return 1;
  }
  const paired = option === 0 && readBits(1) === 1;
  let at = start;
  if (block === 0 && preprocess) {
    store<u32>(at, readBits(sampleBits));
    at += 4;
  }
  if (paired) {
    readPairs(start, at, end);
    return 1;
  }
  if (option === 0) return readZeroBlocks(block, start, at);
  const split = option - 1;
  if (inline.always(readSequences(at, end)) > largest >> split) return DAMAGED;
  if (split > 0 && position <= endPosition) inline.always(appendFields(at, end, split));
  return 1;
}

/**
 * Decodes up to `wanted` samples, and gives their number or DAMAGED. When the input runs out inside
 * an interval, its whole blocks count only if `final`: otherwise the caller brings more.
 */
export function decode(samples: usize, wanted: i32, final: bool): i32 {
  let done = 0;
  finishedAt = position;
  while (done < wanted) {
    const count = min(lineSamples, wanted - done);
    let blocks = 0;
    let blocksEnd = position;
    while (blocks * blockSize < count) {
      const added = inline.always(readBlocks(blocks));
      if (position > endPosition) break;
      if (added === DAMAGED) return DAMAGED;
      blocks += added;
      blocksEnd = position;
    }
    const whole = min(count, blocks * blockSize);
    if (whole < count && (!final || whole === 0)) return done;
    if (!wordsFit(blocks * blockSize)) return DAMAGED;
    if (preprocess) unmapErrors(whole);
    storeSamples(samples + done * sampleBytes, whole);
    done += whole;
    if (whole < count) {
      finishedAt = blocksEnd;
      return done;
    }
    if (padIntervals) skipToByte();
    finishedAt = position;
  }
  return done;
}
