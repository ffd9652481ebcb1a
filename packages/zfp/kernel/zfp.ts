// The zfp kernel. It codes one slab of an array at a call, a batch of blocks at a time:
//
//   slab ─ strips.ts ─ VALUES ─ quantize.ts, exact-floats.ts or integers.ts ─ INTEGERS
//        ─ transform.ts ─ PLANES ─ write-blocks.ts ─ stream
//
// and back through read-blocks.ts, restore.ts and strips.ts. batch.ts describes the buffers.
//
// Nothing here tests for the end of a buffer. A block's length has a bound whatever its bits are,
// so the caller leaves room for the longest slab, and afterwards compares positions.
import { BATCH_VALUES, groupsOf } from "./batch";
import { checked, Fault, fault, faultError, faultIndex, setFault } from "./checks";
import { describeReversibleFloats } from "./exact-floats";
import { fillGroupTables } from "./group-code";
import { describeIntegers } from "./integers";
import { fillCellOrder } from "./order";
import { fillPairTables } from "./plane-pairs";
import { Source, setSource } from "./promote";
import { quantizeGroups } from "./quantize";
import { readBlocks } from "./read-blocks";
import { restoreValues } from "./restore";
import { blockSize, rank, reversible, setField, Type, type, valueBits } from "./settings";
import { gatherBlocks, scatterBlocks } from "./strips";
import { integersToPlanes } from "./transform";
import { verifySuspects } from "./verify";
import { writeBlocks } from "./write-blocks";

export { fault, faultError, faultIndex, setChecks } from "./checks";
export { demote, firstTooLarge, promote } from "./promote";
export { setParams } from "./settings";
export { setSlab } from "./slab";

fillGroupTables();

export function setTypes(streamType: Type, source: Source, newRank: u32): void {
  setField(streamType, newRank);
  setSource(source);
  fillCellOrder();
  if (rank === 1) fillPairTables();
}

function batchBlocks(): u32 {
  return BATCH_VALUES >> (2 * rank);
}

function describeGroups(groups: u32, isRetry: bool): void {
  if (type === Type.Int32) describeIntegers<i32>(groups);
  else if (type === Type.Int64) describeIntegers<i64>(groups);
  else if (type === Type.Float32 && reversible) describeReversibleFloats<f32>(groups);
  else if (type === Type.Float32) quantizeGroups<f32, i32>(groups, isRetry);
  else if (reversible) describeReversibleFloats<f64>(groups);
  else quantizeGroups<f64, i64>(groups, isRetry);
}

/** Codes the blocks in `VALUES`. */
function encodeBatch(at: u32, count: u32, starts: usize, isRetry: bool): u32 {
  describeGroups(groupsOf(count), isRetry);
  if (fault !== Fault.None) return at;
  integersToPlanes(groupsOf(count));
  const end = writeBlocks(at, count, starts);
  return checked && verifySuspects(count, starts) ? encodeBatch(at, count, starts, true) : end;
}

/**
 * Writes the slab's blocks from bit `at`, and each one's position at `starts`. Returns the position
 * after the last, or 0 if there is a `fault`.
 */
export function encodeSlab(at: u32, blocks: u32, starts: usize): u32 {
  setFault(Fault.None, 0, 0);
  for (let done: u32 = 0; done < blocks; done += batchBlocks()) {
    const count = min(blocks - done, batchBlocks());
    if (valueBits === 32) gatherBlocks<i32>(count);
    else gatherBlocks<i64>(count);
    at = encodeBatch(at, count, starts + 4 * done, false);
    if (fault === Fault.None) continue;
    setFault(fault, done * blockSize + faultIndex, faultError);
    return 0;
  }
  return at;
}

/** The reverse of `encodeSlab`. Without `withValues` it only finds the blocks' positions. */
export function decodeSlab(at: u32, blocks: u32, starts: usize, withValues: bool): u32 {
  for (let done: u32 = 0; done < blocks; done += batchBlocks()) {
    const count = min(blocks - done, batchBlocks());
    at = readBlocks(at, count, starts + 4 * done);
    if (!withValues) continue;
    restoreValues(groupsOf(count));
    if (valueBits === 32) scatterBlocks<i32>(count);
    else scatterBlocks<i64>(count);
  }
  return at;
}
