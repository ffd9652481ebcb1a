// The preprocessor: each sample is predicted by the one before, and the error is mapped to
// 0, -1, 1, -2, 2… for as long as both signs fit the range, and then to the sign that remains.
import { bias, largest, scratch } from "./settings";

/** Replaces samples by mapped errors. The first stays, as the reference, without its bias. */
export function mapErrors(count: i32): void {
  const limit = i32x4.splat(largest);
  // From the end, so that each vector's predictions are still samples.
  for (let i = ((count - 2) & ~3) + 1; i >= 1; i -= 4) {
    const at = scratch + 4 * i;
    const sample = v128.load(at);
    const previous = v128.load(at - 4);
    const room = i32x4.min_u(previous, i32x4.sub(limit, previous));
    const distance = i32x4.sub(i32x4.max_u(sample, previous), i32x4.min_u(sample, previous));
    const folded = i32x4.add(i32x4.shl(distance, 1), i32x4.lt_u(sample, previous));
    const oneSided = i32x4.add(room, distance);
    v128.store(at, v128.bitselect(oneSided, folded, i32x4.gt_u(distance, room)));
  }
  store<u32>(scratch, load<u32>(scratch) ^ bias);
}

export function unmapErrors(count: i32): void {
  const limit = largest;
  const end = scratch + 4 * count;
  let sample = load<u32>(scratch) ^ bias;
  store<u32>(scratch, sample);
  for (let at = scratch + 4; at < end; at += 4) {
    const mapped = load<u32>(at);
    const sign = -(mapped & 1);
    const distance = (mapped >> 1) - sign;
    // `distance <= sample && distance <= limit - sample`, without a branch that noise would miss.
    const bothFit = <u64>(sample - distance) < <u64>limit + 1 - 2 * <u64>distance;
    const oneSided = select(mapped, limit - mapped, sample <= limit >> 1);
    sample = select(sample + ((mapped >> 1) ^ sign), oneSided, bothFit);
    store<u32>(at, sample);
  }
}

/** Whether every word fits the sample's bits, as a damaged stream's need not. */
export function wordsFit(count: i32): bool {
  const end = scratch + 4 * count;
  // Blocks are even, so a zero pair completes the last vector.
  store<u64>(end, 0);
  let seen = i32x4.splat(0);
  for (let at = scratch; at < end; at += 16) seen = v128.or(seen, v128.load(at));
  return !v128.any_true(v128.andnot(seen, i32x4.splat(largest)));
}
