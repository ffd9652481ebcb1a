// From numbers to latents, and from those to a mode's primary and secondary. All are 64-bit words.
import { lowBits, middle, setWord, wordAt } from "../bits";
import {
  bitsOfMagnitude,
  floatOfLatent,
  infinityBits,
  latentOfFloat,
  magnitudeOf,
  multiplierOf,
  productOf,
} from "../floats";
import { FLOAT, SIGNED } from "../numbers";

export function toLatents(numbers: usize, count: u32, width: u32, kind: u32, to: usize): void {
  const mask = lowBits(width);
  const flip = kind === SIGNED ? middle(width) : 0;
  for (let i: u32 = 0; i < count; i++) {
    const bits = load<u64>(numbers + i * (width >> 3)) & mask;
    setWord(to, i, kind === FLOAT ? inline.always(latentOfFloat(bits, width)) : bits ^ flip);
  }
}

/** Replaces the latents of floats with their values as doubles; NaN becomes an infinity. */
export function toDoubles(latents: usize, count: u32, width: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const latent = wordAt(latents, i);
    const unsigned = floatOfLatent(latent, width) & (middle(width) - 1);
    const magnitude = magnitudeOf(min(unsigned, infinityBits(width)), width);
    store<f64>(latents + 8 * i, latent < middle(width) ? -magnitude : magnitude);
  }
}

/** The latent of the float nearest to a positive number. */
export function latentOfBase(base: f64, width: u32): u64 {
  return latentOfFloat(bitsOfMagnitude(base, width), width);
}

export function splitIntMult(from: usize, count: u32, base: u64, high: usize, low: usize): void {
  for (let i: u32 = 0; i < count; i++) {
    const latent = wordAt(from, i);
    const multiplier = latent / base;
    setWord(high, i, multiplier);
    setWord(low, i, latent - multiplier * base);
  }
}

export function splitFloatQuant(
  from: usize,
  count: u32,
  width: u32,
  k: u32,
  high: usize,
  low: usize,
): void {
  for (let i: u32 = 0; i < count; i++) {
    const latent = wordAt(from, i);
    setWord(high, i, latent >> k);
    setWord(low, i, inline.always(floatOfLatent(latent, width)) & lowBits(k));
  }
}

/** The secondary is whatever the decoder's product misses by, so any base is lossless. */
export function splitFloatMult(
  from: usize,
  count: u32,
  width: u32,
  baseLatent: u64,
  high: usize,
  low: usize,
): void {
  const base = magnitudeOf(floatOfLatent(baseLatent, width), width);
  for (let i: u32 = 0; i < count; i++) {
    const latent = wordAt(from, i);
    const multiplier = multiplierOf(floatOfLatent(latent, width), base, width);
    const product = latentOfFloat(productOf(multiplier, base, width), width);
    setWord(high, i, multiplier);
    setWord(low, i, (latent - product + middle(width)) & lowBits(width));
  }
}

/** Replaces each triple of latents with the greatest common divisor of its differences. */
export function toDivisors(latents: usize, triples: u32): void {
  for (let i: u32 = 0; i < triples; i++) {
    const first = wordAt(latents, 3 * i);
    const second = wordAt(latents, 3 * i + 1);
    const third = wordAt(latents, 3 * i + 2);
    let a = max(first, second) - min(first, second);
    let b = max(first, third) - min(first, third);
    // With a latent twice, the divisor would be a mere difference.
    if (a === 0 || b === 0 || second === third) a = b = 0;
    while (b !== 0) {
      const rest = a % b;
      a = b;
      b = rest;
    }
    setWord(latents, i, a);
  }
}
