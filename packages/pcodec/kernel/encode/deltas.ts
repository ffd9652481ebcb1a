// Deltas are stored around the middle of the latents' range, so that small ones are neighbours.
import { lowBits, middle, setWord, wordAt } from "../bits";

/** The differences within each of `runs` runs, which come out one shorter. It can work in place. */
export function difference(from: usize, runs: u32, length: u32, width: u32, to: usize): void {
  const mask = lowBits(width);
  const centre = middle(width);
  for (let run: u32 = 0; run < runs; run++) {
    const source = from + 8 * run * length;
    const target = to + 8 * run * (length - 1);
    for (let i: u32 = 1; i < length; i++) {
      setWord(target, i - 1, (wordAt(source, i) - wordAt(source, i - 1) + centre) & mask);
    }
  }
}

/** What a conv1 prediction misses by, for each latent after the first `order`. */
export function convolve(
  from: usize,
  count: u32,
  width: u32,
  weights: usize,
  order: u32,
  bias: i64,
  quantization: u32,
  to: usize,
): void {
  for (let i: u32 = 0; i + order < count; i++) {
    let sum = bias;
    for (let tap: u32 = 0; tap < order; tap++) sum += wordAt(weights, tap) * wordAt(from, i + tap);
    const predicted = <u64>(max<i64>(sum, 0) >> quantization);
    setWord(to, i, (wordAt(from, i + order) - predicted + middle(width)) & lowBits(width));
  }
}
