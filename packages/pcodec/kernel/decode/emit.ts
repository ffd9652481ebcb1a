import { middle } from "../bits";
import { FLOAT, UNSIGNED } from "../numbers";
import { topBits } from "./modes";

function lowHalves(from: usize): v128 {
  const low = i32x4.splat(0xffff);
  return i16x8.narrow_i32x4_u(v128.and(v128.load(from), low), v128.and(v128.load(from, 16), low));
}

/** A vector of latents of type N, from the lanes that hold them. */
function packed<N>(from: usize): v128 {
  if (sizeof<N>() >= 4) return v128.load(from);
  if (sizeof<N>() === 2) return inline.always(lowHalves(from));
  const low = i16x8.splat(0xff);
  return i8x16.narrow_i16x8_u(v128.and(lowHalves(from), low), v128.and(lowHalves(from + 32), low));
}

/** Writes the numbers that latents stand for, in whole vectors. */
export function emit<N>(latents: usize, out: usize, count: u32, kind: u32): void {
  const sign = middle(8 * sizeof<N>());
  const always = v128.splat<N>(<N>(kind === UNSIGNED ? 0 : sign));
  const ifNegative = v128.splat<N>(<N>(kind === FLOAT ? sign - 1 : 0));
  const spread = max<u32>(4 / sizeof<N>(), 1);
  for (let at: u32 = 0; at < count * sizeof<N>(); at += 16) {
    const lanes = inline.always(packed<N>(latents + spread * at));
    const flips = v128.or(always, v128.andnot(ifNegative, topBits<N>(lanes)));
    v128.store(out + at, v128.xor(lanes, flips));
  }
}
