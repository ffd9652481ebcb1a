// The first half of turning coefficients into bit planes: within each byte position, transposes
// the 8 × 8 bits of eight coefficients. A vector that results is a "row": its byte q in lane b
// holds those coefficients' bits of one plane, from byte q of block b. Rows are stored by plane,
// highest first, and then by coefficient. byte-matrix.ts does the second half.
import { coefficientOrder } from "./order";
import { blockSize } from "./settings";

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

function coefficientAt(group: usize, order: usize, index: usize): usize {
  return group + ((<usize>load<u8>(order + index)) << 4);
}

/** Eight coefficients to eight rows, or back: the transpose is its own inverse. */
function transposeBits(
  toRows: bool,
  group: usize,
  order: usize,
  rows: usize,
  rowStep: usize,
  mask: v128,
): void {
  const a0 = inline.always(take(toRows, 0, group, order, rows, rowStep, mask));
  const a1 = inline.always(take(toRows, 1, group, order, rows, rowStep, mask));
  const b0 = lowerHalves(a0, a1, 1);
  const b1 = upperHalves(a0, a1, 1);
  const a2 = inline.always(take(toRows, 2, group, order, rows, rowStep, mask));
  const a3 = inline.always(take(toRows, 3, group, order, rows, rowStep, mask));
  const b2 = lowerHalves(a2, a3, 1);
  const b3 = upperHalves(a2, a3, 1);
  const a4 = inline.always(take(toRows, 4, group, order, rows, rowStep, mask));
  const a5 = inline.always(take(toRows, 5, group, order, rows, rowStep, mask));
  const b4 = lowerHalves(a4, a5, 1);
  const b5 = upperHalves(a4, a5, 1);
  const a6 = inline.always(take(toRows, 6, group, order, rows, rowStep, mask));
  const a7 = inline.always(take(toRows, 7, group, order, rows, rowStep, mask));
  const b6 = lowerHalves(a6, a7, 1);
  const b7 = upperHalves(a6, a7, 1);

  const c0 = lowerHalves(b0, b2, 2);
  const c1 = lowerHalves(b1, b3, 2);
  const c2 = upperHalves(b0, b2, 2);
  const c3 = upperHalves(b1, b3, 2);
  const c4 = lowerHalves(b4, b6, 2);
  const c5 = lowerHalves(b5, b7, 2);
  const c6 = upperHalves(b4, b6, 2);
  const c7 = upperHalves(b5, b7, 2);

  inline.always(give(toRows, 0, group, order, rows, rowStep, mask, lowerHalves(c0, c4, 4)));
  inline.always(give(toRows, 4, group, order, rows, rowStep, mask, upperHalves(c0, c4, 4)));
  inline.always(give(toRows, 1, group, order, rows, rowStep, mask, lowerHalves(c1, c5, 4)));
  inline.always(give(toRows, 5, group, order, rows, rowStep, mask, upperHalves(c1, c5, 4)));
  inline.always(give(toRows, 2, group, order, rows, rowStep, mask, lowerHalves(c2, c6, 4)));
  inline.always(give(toRows, 6, group, order, rows, rowStep, mask, upperHalves(c2, c6, 4)));
  inline.always(give(toRows, 3, group, order, rows, rowStep, mask, lowerHalves(c3, c7, 4)));
  inline.always(give(toRows, 7, group, order, rows, rowStep, mask, upperHalves(c3, c7, 4)));
}

function take(
  toRows: bool,
  index: usize,
  group: usize,
  order: usize,
  rows: usize,
  rowStep: usize,
  mask: v128,
): v128 {
  if (toRows) return toNegabinary(v128.load(coefficientAt(group, order, index)), mask);
  return v128.load(rows + (7 - index) * rowStep);
}

function give(
  toRows: bool,
  index: usize,
  group: usize,
  order: usize,
  rows: usize,
  rowStep: usize,
  mask: v128,
  value: v128,
): void {
  if (toRows) v128.store(rows + (7 - index) * rowStep, value);
  else v128.store(coefficientAt(group, order, index), fromNegabinary(value, mask));
}

export function coefficientsToRows(group: usize, rows: usize, negabinary: u32): void {
  const size = <usize>blockSize;
  const first = coefficientOrder();
  for (let order = first; order < first + size; order += 8, rows += 16) {
    inline.always(transposeBits(true, group, order, rows, 2 * size, i32x4.splat(negabinary)));
  }
}

export function rowsToCoefficients(rows: usize, group: usize, negabinary: u32): void {
  const size = <usize>blockSize;
  const first = coefficientOrder();
  for (let order = first; order < first + size; order += 8, rows += 16) {
    inline.always(transposeBits(false, group, order, rows, 2 * size, i32x4.splat(negabinary)));
  }
}
