// The two copies of an LZ77 decoder. Both may read and write up to 64 bytes past their end.

/** Row d holds i % d in lane i: the swizzle that repeats a vector's first d bytes. */
const REPEATS = memory.data(16 * 16, 16);
/** For each d, the largest multiple of d that fits a vector. */
const STRIDES = memory.data(16);

for (let distance: usize = 1; distance < 16; distance++) {
  store<u8>(STRIDES + distance, 16 - (16 % distance));
  for (let lane: usize = 0; lane < 16; lane++) {
    store<u8>(REPEATS + 16 * distance + lane, lane % distance);
  }
}

/** Copies forwards, so `from` may lie as little as 16 bytes before `to`. */
export function copyBytes(to: usize, from: usize, length: usize): void {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
  for (let done: usize = 32; done < length; done += 64) {
    v128.store(to + done, v128.load(from + done));
    v128.store(to + done, v128.load(from + done, 16), 16);
    v128.store(to + done, v128.load(from + done, 32), 32);
    v128.store(to + done, v128.load(from + done, 48), 48);
  }
}

/** `for (i = 0; i < length; i++) to[i] = to[i - distance]`, for a distance above 0. */
export function copyMatch(to: usize, distance: usize, length: usize): void {
  if (distance >= 16) {
    // A load that straddles a recent store stalls, so a short match makes no more than it needs.
    if (length <= 16) v128.store(to, v128.load(to - distance));
    else inline.always(copyBytes(to, to - distance, length));
    return;
  }
  const pattern = v128.swizzle(v128.load(to - distance), v128.load(REPEATS + 16 * distance));
  const stride = usize(load<u8>(STRIDES + distance));
  const end = to + length;
  do {
    v128.store(to, pattern);
    v128.store(to + stride, pattern);
    v128.store(to + 2 * stride, pattern);
    to += 3 * stride;
  } while (to < end);
}
