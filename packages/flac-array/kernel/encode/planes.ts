// A plane is one channel of one block, as 32-bit integers.
import { largestOfLanes, unionOfLanes } from "../common/lanes";
import { LARGEST_BLOCK } from "./levels";

/** Vector loops may run this many samples past a block's end. */
export const OVERRUN: i32 = 16;
/** The odd size keeps planes apart in the cache. */
export const PLANE_BYTES: i32 = (LARGEST_BLOCK + 5 * OVERRUN) * 4;

export const LEFT = memory.data(5 * PLANE_BYTES, 64);
export const RIGHT = LEFT + PLANE_BYTES;
export const MID = RIGHT + PLANE_BYTES;
export const SIDE = MID + PLANE_BYTES;
export const DIFFERENCES = SIDE + PLANE_BYTES;

/** Repeats the last sample, so that whole vectors hold nothing but this block's samples. */
export function padPlane(plane: usize, count: i32): void {
  const end = plane + count * 4;
  const last = v128.load32_splat(end - 4);
  for (let at = 0; at < OVERRUN * 4; at += 16) v128.store(end + at, last);
}

export function isConstant(plane: usize, count: i32): bool {
  const first = v128.load32_splat(plane);
  for (let at = plane; at < plane + count * 4; at += 32) {
    const changes = v128.or(v128.xor(v128.load(at), first), v128.xor(v128.load(at, 16), first));
    if (v128.any_true(changes)) return false;
  }
  return true;
}

/** What `findRange` last found. */
export let leastSample: i32 = 0;
export let greatestSample: i32 = 0;

export function findRange(plane: usize, count: i32): void {
  let least = v128.load(plane);
  let most = least;
  for (let at = plane; at < plane + count * 4; at += 32) {
    least = i32x4.min_s(least, i32x4.min_s(v128.load(at), v128.load(at, 16)));
    most = i32x4.max_s(most, i32x4.max_s(v128.load(at), v128.load(at, 16)));
  }
  // Flipping the sign bit gives the same order without sign; flipping the others, its reverse.
  greatestSample = largestOfLanes(v128.xor(most, i32x4.splat(i32.MIN_VALUE))) ^ i32.MIN_VALUE;
  leastSample = largestOfLanes(v128.xor(least, i32x4.splat(i32.MAX_VALUE))) ^ i32.MAX_VALUE;
}

/** Fills `DIFFERENCES`, modulo 2^32. The last is zero. */
export function takeDifferences(plane: usize, count: i32): void {
  for (let at = 0; at < count * 4; at += 16) {
    v128.store(DIFFERENCES + at, i32x4.sub(v128.load(plane + at, 4), v128.load(plane + at)));
  }
}

/** Shifts out the low bits that are zero in every sample, and counts them. Not for all zeros. */
export function removeWastedBits(plane: usize, count: i32): i32 {
  const end = plane + count * 4;
  let union = i32x4.splat(0);
  for (let at = plane; at < end; at += 16) {
    union = v128.or(union, v128.load(at));
    if (i32x4.bitmask(i32x4.shl(union, 31)) !== 0) return 0;
  }
  const wasted = <i32>ctz(unionOfLanes(union));
  for (let at = plane; at < end + OVERRUN * 4; at += 16) {
    v128.store(at, i32x4.shr_s(v128.load(at), wasted));
  }
  return wasted;
}
