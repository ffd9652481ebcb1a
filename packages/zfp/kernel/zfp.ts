// The zfp kernel. It codes one slab of an array at a call, a batch of blocks at a time:
//
//   slab ─ slab.ts ─ VALUES ─ quantize.ts, describe.ts ─ INTEGERS ─ transform.ts ─ PLANES
//        ─ write-blocks.ts ─ stream, and back through read-blocks.ts and restore.ts.
//
// Nothing here tests for the end of a buffer. A block's length has a bound whatever its bits are,
// so the caller leaves room for the longest slab, and afterwards compares positions.
import { BATCH_VALUES, blockAt, INTEGERS, VALUES } from "./batch";
import { Fault, fault, faultError, faultIndex, setFault } from "./checks";
import { describeIntegers, describeReversibleFloats } from "./describe";
import { fillGroupTables } from "./group-code";
import { fillPairTables } from "./plane-pairs";
import { Source, setSource } from "./promote";
import { quantizeBlocks } from "./quantize";
import { mostPlanesRead, readBlocks } from "./read-blocks";
import { restoreValues } from "./restore";
import {
  blockSize,
  exponentBits,
  rank,
  reversible,
  setField,
  Type,
  type,
  valueBits,
} from "./settings";
import { gatherBlocks, locateBlocks, scatterBlocks } from "./slab";
import { integersToPlanes } from "./transform";
import { verifyBlocks } from "./verify";
import { writeBlocks } from "./write-blocks";

export { fault, faultError, faultIndex, setChecks } from "./checks";
export { demote, firstTooLarge, promote } from "./promote";
export { setParams } from "./settings";
export { setSlab } from "./slab";

fillGroupTables();

export function setTypes(streamType: Type, source: Source, newRank: u32): void {
  setField(streamType, newRank);
  setSource(source);
  if (rank === 1) fillPairTables();
}

function batchBlocks(): u32 {
  return BATCH_VALUES >> (2 * rank);
}

/** Returns the most planes that any block keeps. */
function describeBlocks(count: u32): u32 {
  if (type === Type.Int32) return describeIntegers<i32>(count);
  if (type === Type.Int64) return describeIntegers<i64>(count);
  if (type === Type.Float32) {
    return reversible ? describeReversibleFloats<f32>(count) : quantizeBlocks<f32, i32>(count);
  }
  return reversible ? describeReversibleFloats<f64>(count) : quantizeBlocks<f64, i64>(count);
}

function hasSuspect(count: u32): bool {
  for (let index: u32 = 0; index < count; index++) {
    if (blockAt(index).suspect) return true;
  }
  return false;
}

function encodeBatch(at: u32, count: u32, starts: usize): u32 {
  locateBlocks(count);
  if (valueBits === 32) gatherBlocks<i32>(count);
  else gatherBlocks<i64>(count);
  const planeCount = describeBlocks(count);
  if (fault !== Fault.None) return at;
  if (planeCount > 0) integersToPlanes(exponentBits > 0 ? INTEGERS : VALUES, count, planeCount);
  const end = writeBlocks(at, count, starts);
  if (hasSuspect(count)) verifyBlocks(at, count, starts);
  return end;
}

/**
 * Writes the slab's blocks from bit `at`, and each one's position at `starts`. Returns the position
 * after the last, or 0 if there is a `fault`.
 */
export function encodeSlab(at: u32, blocks: u32, starts: usize): u32 {
  setFault(Fault.None, 0, 0);
  for (let done: u32 = 0; done < blocks; done += batchBlocks()) {
    at = encodeBatch(at, min(blocks - done, batchBlocks()), starts + 4 * done);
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
    restoreValues(VALUES, count, mostPlanesRead);
    locateBlocks(count);
    if (valueBits === 32) scatterBlocks<i32>(count);
    else scatterBlocks<i64>(count);
  }
  return at;
}
