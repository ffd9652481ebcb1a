// Zipping takes bytes from two vectors in turn, and unzipping undoes it. Doing either k times
// across 2^k vectors transposes them.

export function zipLow(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
}

export function zipHigh(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
}

export function evens(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
}

export function odds(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31);
}

/** Stores a[0], b[0], a[1], b[1]… */
export function zip2(to: usize, a: v128, b: v128): void {
  v128.store(to, zipLow(a, b));
  v128.store(to, zipHigh(a, b), 16);
}

export function zip4(to: usize, a: v128, b: v128, c: v128, d: v128): void {
  inline.always(zip2(to, zipLow(a, c), zipLow(b, d)));
  inline.always(zip2(to + 32, zipHigh(a, c), zipHigh(b, d)));
}

export function zip8(
  to: usize,
  a: v128,
  b: v128,
  c: v128,
  d: v128,
  e: v128,
  f: v128,
  g: v128,
  h: v128,
): void {
  inline.always(zip4(to, zipLow(a, e), zipLow(b, f), zipLow(c, g), zipLow(d, h)));
  inline.always(zip4(to + 64, zipHigh(a, e), zipHigh(b, f), zipHigh(c, g), zipHigh(d, h)));
}

/** Deals consecutive bytes out to rows that lie `step` apart. */
export function unzip2(to: usize, step: usize, a: v128, b: v128): void {
  v128.store(to, evens(a, b));
  v128.store(to + step, odds(a, b));
}

export function unzip4(to: usize, step: usize, a: v128, b: v128, c: v128, d: v128): void {
  inline.always(unzip2(to, 2 * step, evens(a, b), evens(c, d)));
  inline.always(unzip2(to + step, 2 * step, odds(a, b), odds(c, d)));
}

export function unzip8(to: usize, step: usize, from: usize): void {
  const a = v128.load(from);
  const b = v128.load(from, 16);
  const c = v128.load(from, 32);
  const d = v128.load(from, 48);
  const e = v128.load(from, 64);
  const f = v128.load(from, 80);
  const g = v128.load(from, 96);
  const h = v128.load(from, 112);
  inline.always(unzip4(to, 2 * step, evens(a, b), evens(c, d), evens(e, f), evens(g, h)));
  inline.always(unzip4(to + step, 2 * step, odds(a, b), odds(c, d), odds(e, f), odds(g, h)));
}
