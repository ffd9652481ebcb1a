// Between little-endian values and planes of `count` bytes, the most significant first.
// Sixteen values go at a time, so both directions may overrun their ends.

function lowBytes(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
}

function highBytes(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
}

function storeZipped(at: usize, a: v128, b: v128): void {
  v128.store(at, inline.always(lowBytes(a, b)));
  v128.store(at, inline.always(highBytes(a, b)), 16);
}

/** Zipping planes 0 with 2 and 1 with 3, and then the results, orders them 0, 1, 2, 3. */
function storeFour(at: usize, a: v128, b: v128, c: v128, d: v128): void {
  inline.always(storeZipped(at, lowBytes(a, c), lowBytes(b, d)));
  inline.always(storeZipped(at + 32, highBytes(a, c), highBytes(b, d)));
}

function mergeEight(lowest: usize, count: usize, at: usize): void {
  const a = v128.load(lowest);
  const b = v128.load(lowest - count);
  const c = v128.load(lowest - 2 * count);
  const d = v128.load(lowest - 3 * count);
  const e = v128.load(lowest - 4 * count);
  const f = v128.load(lowest - 5 * count);
  const g = v128.load(lowest - 6 * count);
  const h = v128.load(lowest - 7 * count);
  inline.always(storeFour(at, lowBytes(a, e), lowBytes(b, f), lowBytes(c, g), lowBytes(d, h)));
  inline.always(
    storeFour(at + 64, highBytes(a, e), highBytes(b, f), highBytes(c, g), highBytes(d, h)),
  );
}

export function merge(planes: usize, values: usize, count: usize, width: usize): void {
  const end = planes + width * count;
  for (let lowest = end - count; lowest < end; lowest += 16, values += 16 * width) {
    const a = v128.load(lowest);
    if (width === 8) inline.always(mergeEight(lowest, count, values));
    else if (width === 1) v128.store(values, a);
    else if (width === 2) inline.always(storeZipped(values, a, v128.load(lowest - count)));
    else {
      const b = v128.load(lowest - count);
      const c = v128.load(lowest - 2 * count);
      inline.always(storeFour(values, a, b, c, v128.load(lowest - 3 * count)));
    }
  }
}

function lowHalves(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
}

/** Every second, fourth or eighth byte from `at` on. */
function everySecond(at: usize): v128 {
  return inline.always(lowHalves(v128.load(at), v128.load(at, 16)));
}

function everyFourth(at: usize): v128 {
  return inline.always(lowHalves(everySecond(at), everySecond(at + 32)));
}

function everyEighth(at: usize): v128 {
  return inline.always(lowHalves(everyFourth(at), everyFourth(at + 64)));
}

export function split(values: usize, planes: usize, count: usize, width: usize): void {
  // Plane by plane, so that the next one overwrites each overrun.
  for (let plane: usize = 0; plane < width; plane++) {
    let at = values + width - 1 - plane;
    const end = planes + (plane + 1) * count;
    for (let to = end - count; to < end; to += 16, at += 16 * width) {
      if (width === 8) v128.store(to, inline.always(everyEighth(at)));
      else if (width === 4) v128.store(to, inline.always(everyFourth(at)));
      else v128.store(to, width === 2 ? inline.always(everySecond(at)) : v128.load(at));
    }
  }
}
