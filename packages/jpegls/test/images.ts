import { countValues } from "@scicodecs/core/internal";

/** A ramp with `noise` times the whole range on top. */
export function image(shape, bits, noise, seed = 1) {
  let state = seed;
  const Values = bits > 8 ? Uint16Array : Uint8Array;
  const data = Values.from({ length: countValues(shape) }, (_, i) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (i / 7 + (noise * state) / 2 ** (32 - bits)) % 2 ** bits;
  });
  return { data, shape };
}
