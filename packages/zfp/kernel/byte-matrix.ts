// The second half of turning coefficients into bit planes: transposes the bytes of the rows that
// bit-matrix.ts makes. Each of their 16 columns becomes eight consecutive planes of one block.
import { high8, high16, high32, high64, low8, low16, low32, low64 } from "./interleave";
import { blockBytes } from "./settings";

/** Takes a block's four columns from eight rows, given as rows 0 to 3 and rows 4 to 7. */
function storeColumns<D>(planes: usize, early: v128, late: v128): void {
  const size = 4 << (2 * alignof<D>());
  const lowBytes = low32(early, late);
  const highBytes = high32(early, late);
  v128.store64_lane(planes, highBytes, 1);
  v128.store64_lane(planes, highBytes, 0, size);
  v128.store64_lane(planes, lowBytes, 1, 2 * size);
  v128.store64_lane(planes, lowBytes, 0, 3 * size);
}

export function rowsToPlanes<D>(rows: usize, planes: usize): void {
  const size = 4 << (2 * alignof<D>());
  const next = <usize>blockBytes;
  for (let to = planes; to < planes + size; to += 8, rows += 128) {
    const r0 = v128.load(rows);
    const r1 = v128.load(rows, 16);
    const r2 = v128.load(rows, 32);
    const r3 = v128.load(rows, 48);
    const r4 = v128.load(rows, 64);
    const r5 = v128.load(rows, 80);
    const r6 = v128.load(rows, 96);
    const r7 = v128.load(rows, 112);

    const a = low8(r0, r1);
    const b = low8(r2, r3);
    const c = low8(r4, r5);
    const d = low8(r6, r7);
    inline.always(storeColumns<D>(to, low16(a, b), low16(c, d)));
    inline.always(storeColumns<D>(to + next, high16(a, b), high16(c, d)));

    const e = high8(r0, r1);
    const f = high8(r2, r3);
    const g = high8(r4, r5);
    const h = high8(r6, r7);
    inline.always(storeColumns<D>(to + 2 * next, low16(e, f), low16(g, h)));
    inline.always(storeColumns<D>(to + 3 * next, high16(e, f), high16(g, h)));
  }
}

/** Eight rows of a block's two columns for the low bytes of its coefficients. */
function lowColumns<D>(planes: usize): v128 {
  const size = 4 << (2 * alignof<D>());
  return low8(v128.load64_zero(planes, 3 * size), v128.load64_zero(planes, 2 * size));
}

function highColumns<D>(planes: usize): v128 {
  return low8(v128.load64_zero(planes, 4 << (2 * alignof<D>())), v128.load64_zero(planes));
}

/** Makes four whole rows from each block's part of them. */
function storeRows(rows: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(rows, low64(low32(a, b), low32(c, d)));
  v128.store(rows, high64(low32(a, b), low32(c, d)), 16);
  v128.store(rows, low64(high32(a, b), high32(c, d)), 32);
  v128.store(rows, high64(high32(a, b), high32(c, d)), 48);
}

export function planesToRows<D>(planes: usize, rows: usize): void {
  const size = 4 << (2 * alignof<D>());
  const next = <usize>blockBytes;
  for (let from = planes; from < planes + size; from += 8, rows += 128) {
    const a = lowColumns<D>(from);
    const b = highColumns<D>(from);
    const c = lowColumns<D>(from + next);
    const d = highColumns<D>(from + next);
    const e = lowColumns<D>(from + 2 * next);
    const f = highColumns<D>(from + 2 * next);
    const g = lowColumns<D>(from + 3 * next);
    const h = highColumns<D>(from + 3 * next);
    inline.always(storeRows(rows, low16(a, b), low16(c, d), low16(e, f), low16(g, h)));
    inline.always(storeRows(rows + 64, high16(a, b), high16(c, d), high16(e, f), high16(g, h)));
  }
}
