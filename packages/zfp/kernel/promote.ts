// Between the types that a stream cannot hold and those that it can. Narrow integers are centred
// on zero and shifted up to fill 31 bits; on the way back they are rounded down and clamped.

export enum Source {
  Native,
  Int8,
  Uint8,
  Int16,
  Uint16,
  Float16,
  Uint32,
  Uint64,
}

let source: Source = Source.Native;

export function setSource(newSource: Source): void {
  source = newSource;
}

export function isNarrow(): bool {
  return source !== Source.Native && source <= Source.Float16;
}

const HALF_INFINITY: u32 = 0x7c00;
const FLOAT_INFINITY: u32 = 0x7f800000;
/** The difference of the two exponent biases, as float32 bits. */
const REBIAS: u32 = (127 - 15) << 23;
const LEAST_NORMAL_HALF: u32 = REBIAS + (1 << 23);
const HALF_UNITS_IN_ONE: f32 = 16777216;

function widenHalf(half: u32): u32 {
  const magnitude = half & 0x7fff;
  const sign = (half & 0x8000) << 16;
  if (magnitude >= HALF_INFINITY) return sign | FLOAT_INFINITY | (magnitude << 13);
  if (magnitude >= 0x400) return sign | ((magnitude << 13) + REBIAS);
  return sign | reinterpret<u32>(<f32>magnitude / HALF_UNITS_IN_ONE);
}

/** Rounds to nearest, ties to even. A NaN keeps what fits of its payload. */
function narrowToHalf(bits: u32): u32 {
  const magnitude = bits & 0x7fffffff;
  const sign = (bits >> 16) & 0x8000;
  if (magnitude > FLOAT_INFINITY)
    return sign | HALF_INFINITY | ((magnitude >> 13) & 0x3ff || 0x200);
  if (magnitude < LEAST_NORMAL_HALF) {
    return sign | <u32>nearest(reinterpret<f32>(magnitude) * HALF_UNITS_IN_ONE);
  }
  return sign | min((magnitude - REBIAS + 0xfff + ((magnitude >> 13) & 1)) >> 13, HALF_INFINITY);
}

/** Flipping an unsigned value's top bit subtracts the midpoint. */
function midpoints(): v128 {
  return i32x4.splat(
    source === Source.Uint8 ? 0x80808080 : source === Source.Uint16 ? 0x80008000 : 0,
  );
}

/** Widens 8-bit or 16-bit values, up to three more than `count`. */
export function promote(from: usize, to: usize, count: u32): void {
  const stop = to + 4 * count;
  const midpoint = midpoints();
  if (source === Source.Float16) {
    for (; to < stop; to += 4, from += 2) store<u32>(to, widenHalf(load<u16>(from)));
  } else if (source >= Source.Int16) {
    for (; to < stop; to += 16, from += 8) {
      const centred = v128.xor(v128.load64_zero(from), midpoint);
      v128.store(to, i32x4.shl(i32x4.extend_low_i16x8_s(centred), 15));
    }
  } else {
    for (; to < stop; to += 16, from += 4) {
      const centred = i16x8.extend_low_i8x16_s(v128.xor(v128.load32_zero(from), midpoint));
      v128.store(to, i32x4.shl(i32x4.extend_low_i16x8_s(centred), 23));
    }
  }
}

/** Converts decoded values in place to the source type. */
export function demote(values: usize, count: u32): void {
  const stop = values + 4 * count;
  const midpoint = midpoints();
  let from = values;
  let to = values;
  if (source === Source.Uint64) {
    for (; to < values + 8 * count; to += 8) store<i64>(to, max<i64>(load<i64>(to), 0));
  } else if (source === Source.Uint32) {
    for (; to < stop; to += 16) v128.store(to, i32x4.max_s(v128.load(to), i32x4.splat(0)));
  } else if (source === Source.Float16) {
    for (; from < stop; from += 4, to += 2) store<u16>(to, narrowToHalf(load<u32>(from)));
  } else if (source >= Source.Int16) {
    for (; from < stop; from += 16, to += 8) {
      const shifted = i32x4.shr_s(v128.load(from), 15);
      v128.store64_lane(to, v128.xor(i16x8.narrow_i32x4_s(shifted, shifted), midpoint), 0);
    }
  } else {
    for (; from < stop; from += 16, to += 4) {
      const shifted = i32x4.shr_s(v128.load(from), 23);
      const words = i16x8.narrow_i32x4_s(shifted, shifted);
      v128.store32_lane(to, v128.xor(i8x16.narrow_i16x8_s(words, words), midpoint), 0);
    }
  }
}

/** The index of the first unsigned value that the signed type cannot hold, or -1. */
export function firstTooLarge(values: usize, count: u32): i32 {
  const width: u32 = source === Source.Uint64 ? 8 : 4;
  for (let index: u32 = 0; index < count; index++) {
    if (load<i8>(values + (index + 1) * width - 1) < 0) return index;
  }
  return -1;
}
