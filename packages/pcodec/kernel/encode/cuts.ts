// Where bins may begin. A sorted sample proposes the places; all the latents then decide.
import { MAX_STATES } from "../bins";
import { setWord, wordAt } from "../bits";
import { sortWords } from "./sort";

export const CUTS = memory.data(8 * MAX_STATES, 16);
const SAMPLES_PER_CUT: u32 = 64;

let cutCount: u32 = 0;

function addCut(lower: u64): void {
  if (cutCount < MAX_STATES && lower > wordAt(CUTS, cutCount - 1)) setWord(CUTS, cutCount++, lower);
}

/** One latent from each of `size` equal stretches, at a scattered place so that no period fools it. */
export function takeSample(latents: usize, count: u32, sample: usize, size: u32): void {
  const step = ((<u64>count) << 16) / size;
  for (let i: u32 = 0; i < size; i++) {
    const scatter = (step * ((i * i * 0x9e3779b1) >> 16)) >> 16;
    setWord(sample, i, wordAt(latents, size === count ? i : <u32>((i * step + scatter) >> 16)));
  }
}

/** Cuts at quantiles, more finely in the tails, around frequent latents, and in wide gaps. */
function cutSorted(sorted: usize, size: u32, share: u32): void {
  let first: u32 = 0;
  let wasFrequent = false;
  for (let start: u32 = 0, end: u32 = 1; start < size; start = end++) {
    const latent = wordAt(sorted, start);
    while (end < size && wordAt(sorted, end) === latent) end++;
    const wanted = min(share, min(first, size - start) + 1);
    const isFrequent = end - start >= max<u32>(wanted >> 1, 2);
    if (start > 0) {
      const before = wordAt(sorted, start - 1);
      const gap = latent - before;
      const isGap = start - first >= 2 && gap >> 4 > before - wordAt(sorted, first);
      if (isFrequent || wasFrequent || isGap || start - first >= wanted) {
        addCut(latent - (gap >> 1));
        first = start;
      }
    }
    if (isFrequent) {
      addCut(latent);
      addCut(latent + 1);
    }
    wasFrequent = isFrequent;
  }
}

/** Fills CUTS, from 0 up, and returns their number. `scratch` holds 2 × `count` words. */
export function proposeCuts(latents: usize, count: u32, quantiles: u32, scratch: usize): u32 {
  setWord(CUTS, 0, 0);
  cutCount = 1;
  if (quantiles === 1) return 1;
  const size = min(count, SAMPLES_PER_CUT * quantiles);
  takeSample(latents, count, scratch, size);
  sortWords(scratch, scratch + 8 * size, size);
  cutSorted(scratch, size, max<u32>(size / quantiles, 1));
  return cutCount;
}
