// Between the caller's samples and the unsigned words in `scratch`. Both overrun by a vector.
import { bias, bigEndian, largest, sampleBytes, scratch } from "./settings";

const toWords = memory.data(16, 16);
const fromWords = memory.data(16, 16);

/** Two byte shuffles, for four samples at a time, cover every width and byte order. */
export function prepareShuffles(): void {
  memory.fill(toWords, 0x80, 16);
  for (let sample = 0; sample < 4; sample++) {
    for (let byte = 0; byte < sampleBytes; byte++) {
      const packed = sample * sampleBytes + (bigEndian ? sampleBytes - 1 - byte : byte);
      store<u8>(toWords + 4 * sample + byte, packed);
      store<u8>(fromWords + packed, 4 * sample + byte);
    }
  }
}

/** Gives the position of the first sample that is too wide, or -1. */
export function loadSamples(samples: usize, count: i32): i32 {
  const shuffle = v128.load(toWords);
  const offset = i32x4.splat(bias);
  // Adding the bias to a negative sample carries out of its bytes.
  const width = i32x4.splat(u32.MAX_VALUE >> (32 - 8 * sampleBytes));
  const limit = i32x4.splat(largest);
  for (let i = 0; i < count; i += 4) {
    const raw = i8x16.swizzle(v128.load(samples + i * sampleBytes), shuffle);
    const words = v128.and(i32x4.add(raw, offset), width);
    v128.store(scratch + 4 * i, words);
    if (!v128.any_true(v128.andnot(words, limit))) continue;
    const position = i + ctz(i32x4.bitmask(i32x4.gt_u(words, limit)));
    if (position < count) return position;
  }
  return -1;
}

export function storeSamples(samples: usize, count: i32): void {
  const shuffle = v128.load(fromWords);
  const offset = i32x4.splat(bias);
  const step: usize = 4 * sampleBytes;
  const end = scratch + 4 * count;
  for (let at = scratch; at < end; at += 16, samples += step) {
    v128.store(samples, i8x16.swizzle(i32x4.sub(v128.load(at), offset), shuffle));
  }
}
