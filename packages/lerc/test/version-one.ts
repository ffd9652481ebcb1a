import { concatBytes } from "@scicodecs/core/internal";

/** A 2 × 2 image of version 1, which no tool writes any more: no mask, and one tile of floats. */
export function versionOne() {
  const words = (Values, ...values) => new Uint8Array(Values.from(values).buffer);
  return concatBytes([
    new TextEncoder().encode("CntZImage "),
    words(Int32Array, 11, 8, 2, 2),
    words(Float64Array, 0),
    words(Int32Array, 0, 0, 0),
    words(Float32Array, 1),
    words(Int32Array, 1, 1, 17),
    words(Float32Array, 4),
    Uint8Array.of(0),
    words(Float32Array, 1, 2, 3, 4),
  ]);
}
