// The first half of turning coefficients into bit planes: within each byte position, transposes
// the 8 × 8 bits of eight coefficients. A vector that results is a "row": its byte q in lane b
// holds those coefficients' bits of one plane, from byte q of block b. Rows are stored by plane,
// highest first, and then by coefficient. byte-matrix.ts does the second half.
import { CELL_ORDER } from "./order";

/** Where the upper `width` bits of each field of a differ from the lower ones of b. */
function difference(a: v128, b: v128, width: i32): v128 {
  const lower = i32x4.splat(width === 1 ? 0x55555555 : width === 2 ? 0x33333333 : 0x0f0f0f0f);
  return v128.and(v128.xor(i32x4.shr_u(a, width), b), lower);
}

/** In each field of 2 × `width` bits, the lower half of a and then the lower half of b. */
export function lowerHalves(a: v128, b: v128, width: i32): v128 {
  return v128.xor(a, i32x4.shl(difference(a, b, width), width));
}

/** In each field of 2 × `width` bits, the upper half of a and then the upper half of b. */
export function upperHalves(a: v128, b: v128, width: i32): v128 {
  return v128.xor(b, difference(a, b, width));
}

/** `mask` is `NEGABINARY_32`, or 0 to leave the value as it is. */
export function toNegabinary(value: v128, mask: v128): v128 {
  return v128.xor(i32x4.add(value, mask), mask);
}

export function fromNegabinary(value: v128, mask: v128): v128 {
  return i32x4.sub(v128.xor(value, mask), mask);
}

function take(group: usize, cell: usize, mask: v128): v128 {
  return toNegabinary(v128.load(group + cell), mask);
}

function give(group: usize, cell: usize, mask: v128, value: v128): void {
  v128.store(group + cell, fromNegabinary(value, mask));
}

/** Eight coefficients to eight rows, or back: the transpose is its own inverse. */
function transposeBits<D>(toRows: bool, group: usize, order: usize, rows: usize, mask: v128): void {
  const step = 8 << (2 * alignof<D>());
  const a0 = toRows ? take(group, load<u16>(order), mask) : v128.load(rows, 7 * step);
  const a1 = toRows ? take(group, load<u16>(order, 2), mask) : v128.load(rows, 6 * step);
  const b0 = lowerHalves(a0, a1, 1);
  const b1 = upperHalves(a0, a1, 1);
  const a2 = toRows ? take(group, load<u16>(order, 4), mask) : v128.load(rows, 5 * step);
  const a3 = toRows ? take(group, load<u16>(order, 6), mask) : v128.load(rows, 4 * step);
  const b2 = lowerHalves(a2, a3, 1);
  const b3 = upperHalves(a2, a3, 1);
  const c0 = lowerHalves(b0, b2, 2);
  const c2 = upperHalves(b0, b2, 2);
  const c1 = lowerHalves(b1, b3, 2);
  const c3 = upperHalves(b1, b3, 2);

  const a4 = toRows ? take(group, load<u16>(order, 8), mask) : v128.load(rows, 3 * step);
  const a5 = toRows ? take(group, load<u16>(order, 10), mask) : v128.load(rows, 2 * step);
  const b4 = lowerHalves(a4, a5, 1);
  const b5 = upperHalves(a4, a5, 1);
  const a6 = toRows ? take(group, load<u16>(order, 12), mask) : v128.load(rows, step);
  const a7 = toRows ? take(group, load<u16>(order, 14), mask) : v128.load(rows);
  const b6 = lowerHalves(a6, a7, 1);
  const b7 = upperHalves(a6, a7, 1);
  const c4 = lowerHalves(b4, b6, 2);
  const c6 = upperHalves(b4, b6, 2);
  const c5 = lowerHalves(b5, b7, 2);
  const c7 = upperHalves(b5, b7, 2);

  if (toRows) {
    v128.store(rows, lowerHalves(c0, c4, 4), 7 * step);
    v128.store(rows, upperHalves(c0, c4, 4), 3 * step);
    v128.store(rows, lowerHalves(c1, c5, 4), 6 * step);
    v128.store(rows, upperHalves(c1, c5, 4), 2 * step);
    v128.store(rows, lowerHalves(c2, c6, 4), 5 * step);
    v128.store(rows, upperHalves(c2, c6, 4), step);
    v128.store(rows, lowerHalves(c3, c7, 4), 4 * step);
    v128.store(rows, upperHalves(c3, c7, 4));
  } else {
    give(group, load<u16>(order), mask, lowerHalves(c0, c4, 4));
    give(group, load<u16>(order, 8), mask, upperHalves(c0, c4, 4));
    give(group, load<u16>(order, 2), mask, lowerHalves(c1, c5, 4));
    give(group, load<u16>(order, 10), mask, upperHalves(c1, c5, 4));
    give(group, load<u16>(order, 4), mask, lowerHalves(c2, c6, 4));
    give(group, load<u16>(order, 12), mask, upperHalves(c2, c6, 4));
    give(group, load<u16>(order, 6), mask, lowerHalves(c3, c7, 4));
    give(group, load<u16>(order, 14), mask, upperHalves(c3, c7, 4));
  }
}

export function coefficientsToRows<D>(group: usize, rows: usize, negabinary: u32): void {
  const stop = CELL_ORDER + (8 << (2 * alignof<D>()));
  let order = CELL_ORDER;
  do {
    inline.always(transposeBits<D>(true, group, order, rows, i32x4.splat(negabinary)));
    order += 16;
    rows += 16;
  } while (order < stop);
}

export function rowsToCoefficients<D>(rows: usize, group: usize, negabinary: u32): void {
  const stop = CELL_ORDER + (8 << (2 * alignof<D>()));
  let order = CELL_ORDER;
  do {
    inline.always(transposeBits<D>(false, group, order, rows, i32x4.splat(negabinary)));
    order += 16;
    rows += 16;
  } while (order < stop);
}
