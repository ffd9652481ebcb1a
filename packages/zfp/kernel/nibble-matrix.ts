// Coefficients to bit planes and back in 1-D, where a plane is 4 bits and 32 planes are a vector.
import { fromNegabinary, lowerHalves, toNegabinary, upperHalves } from "./bit-matrix";
import { high32, high64, low32, low64 } from "./interleave";
import { blockBytes } from "./settings";

/** From byte q of each of four words to four consecutive bytes, with the highest q first. */
function gatherBytes(words: v128): v128 {
  return i8x16.swizzle(words, i8x16(3, 7, 11, 15, 2, 6, 10, 14, 1, 5, 9, 13, 0, 4, 8, 12));
}

function scatterBytes(planes: v128): v128 {
  return i8x16.swizzle(planes, i8x16(12, 8, 4, 0, 13, 9, 5, 1, 14, 10, 6, 2, 15, 11, 7, 3));
}

export function coefficientsToNibbles(group: usize, planes: usize, negabinary: u32): void {
  const mask = i32x4.splat(negabinary);
  const a0 = toNegabinary(v128.load(group), mask);
  const a1 = toNegabinary(v128.load(group, 16), mask);
  const a2 = toNegabinary(v128.load(group, 32), mask);
  const a3 = toNegabinary(v128.load(group, 48), mask);
  const b0 = lowerHalves(a0, a1, 1);
  const b1 = upperHalves(a0, a1, 1);
  const b2 = lowerHalves(a2, a3, 1);
  const b3 = upperHalves(a2, a3, 1);
  // Nibble i of cj is plane 4i + j.
  const c0 = lowerHalves(b0, b2, 2);
  const c1 = lowerHalves(b1, b3, 2);
  const c2 = upperHalves(b0, b2, 2);
  const c3 = upperHalves(b1, b3, 2);
  // Byte q of pjk is planes 8q + j and 8q + k.
  const p76 = upperHalves(c3, c2, 4);
  const p54 = upperHalves(c1, c0, 4);
  const p32 = lowerHalves(c3, c2, 4);
  const p10 = lowerHalves(c1, c0, 4);
  const next = <usize>blockBytes;
  v128.store(planes, gatherBytes(low64(low32(p76, p54), low32(p32, p10))));
  v128.store(planes + next, gatherBytes(high64(low32(p76, p54), low32(p32, p10))));
  v128.store(planes + 2 * next, gatherBytes(low64(high32(p76, p54), high32(p32, p10))));
  v128.store(planes + 3 * next, gatherBytes(high64(high32(p76, p54), high32(p32, p10))));
}

export function nibblesToCoefficients(planes: usize, group: usize, negabinary: u32): void {
  const next = <usize>blockBytes;
  const w = scatterBytes(v128.load(planes));
  const x = scatterBytes(v128.load(planes + next));
  const y = scatterBytes(v128.load(planes + 2 * next));
  const z = scatterBytes(v128.load(planes + 3 * next));
  const p76 = low64(low32(w, x), low32(y, z));
  const p54 = high64(low32(w, x), low32(y, z));
  const p32 = low64(high32(w, x), high32(y, z));
  const p10 = high64(high32(w, x), high32(y, z));
  const c0 = upperHalves(p10, p54, 4);
  const c1 = lowerHalves(p10, p54, 4);
  const c2 = upperHalves(p32, p76, 4);
  const c3 = lowerHalves(p32, p76, 4);
  const b0 = lowerHalves(c0, c2, 2);
  const b1 = lowerHalves(c1, c3, 2);
  const b2 = upperHalves(c0, c2, 2);
  const b3 = upperHalves(c1, c3, 2);
  const mask = i32x4.splat(negabinary);
  v128.store(group, fromNegabinary(lowerHalves(b0, b1, 1), mask));
  v128.store(group, fromNegabinary(upperHalves(b0, b1, 1), mask), 16);
  v128.store(group, fromNegabinary(lowerHalves(b2, b3, 1), mask), 32);
  v128.store(group, fromNegabinary(upperHalves(b2, b3, 1), mask), 48);
}
