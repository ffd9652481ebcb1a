// Joins the primary and secondary latents of a batch, in place, into the latents of its numbers.
import { lowBits, middle } from "../bits";
import { fractionBits, latentOfFloat, productOf, sparseShift } from "../floats";

/** All ones in the lanes whose top bit is set. */
export function topBits<L>(lanes: v128): v128 {
  if (sizeof<L>() === 1) return i8x16.lt_s(lanes, i8x16.splat(0));
  if (sizeof<L>() === 2) return i16x8.shr_s(lanes, 15);
  const halves = i32x4.shr_s(lanes, 31);
  return sizeof<L>() === 4 ? halves : v128.shuffle<u32>(halves, halves, 1, 1, 3, 3);
}

export function joinIntMult<L>(primary: usize, secondary: usize, count: u32, base: u64): void {
  const bases = v128.splat<L>(<L>base);
  for (let at: u32 = 0; at < count * sizeof<L>(); at += 16) {
    const multiples = v128.mul<L>(v128.load(primary + at), bases);
    v128.store(primary + at, v128.add<L>(multiples, v128.load(secondary + at)));
  }
}

/** The secondary holds the low `k` bits of the float, which a negative one's latent inverts. */
export function joinFloatQuant<L>(
  primary: usize,
  secondary: usize,
  count: u32,
  k: u32,
  width: u32,
): void {
  const low = v128.splat<L>(<L>lowBits(k));
  const signAndAbove = v128.splat<L>(<L>(lowBits(width) & ~lowBits(width - 1 - k)));
  for (let at: u32 = 0; at < count * sizeof<L>(); at += 16) {
    const high = v128.load(primary + at);
    const isNegative = v128.eq<L>(v128.and(high, signAndAbove), i32x4.splat(0));
    const rest = v128.load(secondary + at);
    const ordered = v128.bitselect(v128.sub<L>(low, rest), rest, isNegative);
    v128.store(primary + at, v128.add<L>(v128.shl<L>(high, k), ordered));
  }
}

/** Whole numbers that a float holds exactly. Each half of a 64-bit one fills a double's fraction. */
function toFloats<L>(counts: v128): v128 {
  if (sizeof<L>() === 4) return f32x4.convert_i32x4_s(counts);
  const lowUnit = i64x2.splat(0x4330000000000000);
  const highUnit = i64x2.splat(0x4530000000000000);
  const low = v128.or(v128.and(counts, i64x2.splat(0xffffffff)), lowUnit);
  const high = v128.or(i64x2.shr_u(counts, 32), highUnit);
  return f64x2.add(f64x2.sub(high, f64x2.add(highUnit, lowUnit)), low);
}

/** `productOf` in lanes, for floats F as wide as L, plus the secondary's units in the last place. */
export function joinFloatMult<L, F>(primary: usize, secondary: usize, count: u32, base: f64): void {
  const width = <u32>(8 * sizeof<L>());
  const sign = v128.splat<L>(<L>middle(width));
  const firstSparse = v128.splat<L>((<L>2) << (<L>fractionBits(width)));
  const toSparse = v128.splat<L>(<L>sparseShift(width));
  const quiet = v128.splat<L>(<L>middle(fractionBits(width)));
  const bases = v128.splat<F>(<F>base);
  for (let at: u32 = 0; at < count * sizeof<L>(); at += 16) {
    const signed = v128.xor(v128.load(primary + at), sign);
    const counts = v128.xor(signed, topBits<L>(signed));
    const isDense = topBits<L>(v128.sub<L>(counts, firstSparse));
    const dense = inline.always(toFloats<L>(counts));
    const unsigned = v128.bitselect(dense, v128.add<L>(counts, toSparse), isDense);
    const factor = v128.xor(unsigned, v128.and(signed, sign));
    const isNumber = v128.eq<F>(factor, factor);
    const product = v128.bitselect(v128.mul<F>(factor, bases), v128.or(factor, quiet), isNumber);
    // The product's latent, less the middle of the range that the secondary carries.
    const ordered = v128.xor(product, v128.shr<L>(topBits<L>(product), 1));
    v128.store(primary + at, v128.add<L>(ordered, v128.load(secondary + at)));
  }
}

export function joinHalfMult(primary: usize, secondary: usize, count: u32, base: f64): void {
  for (let at: u32 = 0; at < 4 * count; at += 4) {
    const product = <u32>latentOfFloat(productOf(load<u16>(primary + at), base, 16), 16);
    store<u32>(primary + at, product + load<u32>(secondary + at) + 0x8000);
  }
}
