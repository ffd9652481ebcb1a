// Between a column's vector, with a word for each block of a group, and a cell's one or two vectors.
// Steps that suit both widths take two vectors at a time: two 32-bit cells, or one 64-bit cell.
import { even32, high32, low32, odd32 } from "./interleave";

/** The words as the top 32 bits of the values in the first vector of a pair. */
export function firstOfPair<T>(words: v128): v128 {
  return sizeof<T>() === 4 ? words : low32(i32x4.splat(0), words);
}

export function secondOfPair<T>(words: v128): v128 {
  return sizeof<T>() === 4 ? words : high32(i32x4.splat(0), words);
}

/** A word of all ones or all zeros for each block, as wide as the values in the first vector. */
export function firstMask<T>(words: v128): v128 {
  return sizeof<T>() === 4 ? words : low32(words, words);
}

export function secondMask<T>(words: v128): v128 {
  return sizeof<T>() === 4 ? words : high32(words, words);
}

/** For each block, the top words of its values in a pair, or-ed together. */
export function topWords<T>(first: v128, second: v128): v128 {
  return sizeof<T>() === 4 ? v128.or(first, second) : odd32(first, second);
}

/** For each block, all the words of its values in a pair, or-ed together. */
export function allWords<T>(first: v128, second: v128): v128 {
  if (sizeof<T>() === 4) return v128.or(first, second);
  return v128.or(even32(first, second), odd32(first, second));
}

export function isZero(words: v128): v128 {
  return i32x4.eq(words, i32x4.splat(0));
}
