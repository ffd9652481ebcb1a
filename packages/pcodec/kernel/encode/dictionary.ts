import { setWord, wordAt } from "../bits";
import { locate, sortWords } from "./sort";

/**
 * Writes the distinct latents in order to `sorted`, and to `ranks` the place of each among them
 * by falling frequency. Returns their number. `scratch` holds 2 × `count` words.
 */
export function listDistinct(
  latents: usize,
  count: u32,
  sorted: usize,
  ranks: usize,
  scratch: usize,
): u32 {
  memory.copy(sorted, latents, 8 * count);
  sortWords(sorted, scratch, count);
  let distinct: u32 = 0;
  for (let start: u32 = 0, end: u32 = 1; start < count; start = end++) {
    const latent = wordAt(sorted, start);
    while (end < count && wordAt(sorted, end) === latent) end++;
    setWord(scratch, distinct, ((<u64>(count - (end - start))) << 32) | distinct);
    setWord(sorted, distinct++, latent);
  }
  sortWords(scratch, scratch + 8 * distinct, distinct);
  for (let rank: u32 = 0; rank < distinct; rank++) {
    store<u32>(ranks + 4 * <u32>wordAt(scratch, rank), rank);
  }
  return distinct;
}

/** Each latent's index in `sorted`, or its rank if `ranks` is not 0. */
export function toIndices(
  latents: usize,
  count: u32,
  sorted: usize,
  distinct: u32,
  ranks: usize,
  to: usize,
): void {
  locate(latents, count, sorted, distinct, to);
  // Backwards, because the indices widen in place.
  for (let i = count; i-- > 0; ) {
    const index = load<u32>(to + 4 * i);
    setWord(to, i, ranks === 0 ? index : load<u32>(ranks + 4 * index));
  }
}
