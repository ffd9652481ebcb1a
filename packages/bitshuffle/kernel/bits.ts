// One plane of bytes, to and from 8 rows of bits: bit j of rows[k][i] is bit k of plane[8 i + j].
import { unzip8, zip8 } from "./lanes";

/** Loaded, since engines would build a constant vector anew at each use. */
const MASKS = memory.data<u8>([0x55, 0x33, 0x0f]);

/** The bits that differ between the high groups of `low` and the low groups of `high`. */
function crossing(low: v128, high: v128, shift: i32, mask: v128): v128 {
  return v128.and(v128.xor(i64x2.shr_u(low, shift), high), mask);
}

function flipHigh(row: v128, bits: v128, shift: i32): v128 {
  return v128.xor(row, i64x2.shl(bits, shift));
}

/**
 * Transposes the 8×8 bits in each lane of eight rows, by swapping 1×1, 2×2 and 4×4 corners.
 * With a `toStep` of 0 the new rows are zipped, and otherwise they are stored that far apart.
 */
function transposeBits(to: usize, toStep: usize, from: usize, step: usize): void {
  const ones = v128.load8_splat(MASKS);
  const twos = v128.load8_splat(MASKS, 1);
  const fours = v128.load8_splat(MASKS, 2);
  let a = v128.load(from);
  let b = v128.load(from + step);
  let c = v128.load(from + 2 * step);
  let d = v128.load(from + 3 * step);
  let e = v128.load(from + 4 * step);
  let f = v128.load(from + 5 * step);
  let g = v128.load(from + 6 * step);
  let h = v128.load(from + 7 * step);

  const ab = crossing(a, b, 1, ones);
  const cd = crossing(c, d, 1, ones);
  const ef = crossing(e, f, 1, ones);
  const gh = crossing(g, h, 1, ones);
  a = flipHigh(a, ab, 1);
  b = v128.xor(b, ab);
  c = flipHigh(c, cd, 1);
  d = v128.xor(d, cd);
  e = flipHigh(e, ef, 1);
  f = v128.xor(f, ef);
  g = flipHigh(g, gh, 1);
  h = v128.xor(h, gh);

  const ac = crossing(a, c, 2, twos);
  const bd = crossing(b, d, 2, twos);
  const eg = crossing(e, g, 2, twos);
  const fh = crossing(f, h, 2, twos);
  a = flipHigh(a, ac, 2);
  c = v128.xor(c, ac);
  b = flipHigh(b, bd, 2);
  d = v128.xor(d, bd);
  e = flipHigh(e, eg, 2);
  g = v128.xor(g, eg);
  f = flipHigh(f, fh, 2);
  h = v128.xor(h, fh);

  const ae = crossing(a, e, 4, fours);
  const bf = crossing(b, f, 4, fours);
  const cg = crossing(c, g, 4, fours);
  const dh = crossing(d, h, 4, fours);
  a = flipHigh(a, ae, 4);
  e = v128.xor(e, ae);
  b = flipHigh(b, bf, 4);
  f = v128.xor(f, bf);
  c = flipHigh(c, cg, 4);
  g = v128.xor(g, cg);
  d = flipHigh(d, dh, 4);
  h = v128.xor(h, dh);

  if (toStep === 0) {
    inline.always(zip8(to, a, b, c, d, e, f, g, h));
    return;
  }
  v128.store(to, a);
  v128.store(to + toStep, b);
  v128.store(to + 2 * toStep, c);
  v128.store(to + 3 * toStep, d);
  v128.store(to + 4 * toStep, e);
  v128.store(to + 5 * toStep, f);
  v128.store(to + 6 * toStep, g);
  v128.store(to + 7 * toStep, h);
}

const UNZIPPED = memory.data(128, 16);

/** Overruns the last row. The ragged column goes first, so the others mend what it spills. */
export function splitBits(rows: usize, plane: usize, rowBytes: usize): void {
  for (let column = isize(rowBytes - 1) & ~15; column >= 0; column -= 16) {
    inline.always(unzip8(UNZIPPED, 16, plane + 8 * column));
    inline.always(transposeBits(rows + column, rowBytes, UNZIPPED, 16));
  }
}

/** Overruns the plane by up to 120 bytes. */
export function joinBits(plane: usize, rows: usize, rowBytes: usize): void {
  for (let column: usize = 0; column < rowBytes; column += 16) {
    inline.always(transposeBits(plane + 8 * column, 0, rows + column, rowBytes));
  }
}
