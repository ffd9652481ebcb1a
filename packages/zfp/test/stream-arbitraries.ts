import { arrayConstructor, bytesOf, countValues } from "@scicodecs/core/internal";
import { seededRandom } from "@scicodecs/testing";
import { CodecError } from "@scicodecs/zfp";
import fc from "fast-check";

export const seeds = fc.nat();

export const shapes = fc.constantFrom(1, 2, 3, 4).chain((rank) =>
  fc.array(fc.integer({ min: 1, max: [70, 19, 9, 6][rank - 1] }), {
    minLength: rank,
    maxLength: rank,
  }),
);

export function randomBits(dataType, shape, seed) {
  const random = seededRandom(seed);
  const data = new (arrayConstructor(dataType))(countValues(shape));
  const bytes = bytesOf(data);
  for (let at = 0; at < bytes.length; at++) bytes[at] = 256 * random();
  return { data, shape };
}

/** Ways to fill -1 to 1 that strain the transform or its rounding. */
const TEXTURES = {
  noise: (random) => 2 * random() - 1,
  extremes: (random) => (random() < 0.5 ? -1 : 1) * (1 - random() / 64),
  offset: (random) => 1 - random() / 1024,
  spikes: (random) => (random() < 0.1 ? 1 - random() / 4 : 0),
  ranging: (random) => (2 * random() - 1) * 2 ** (-40 * random()),
};

export const textures = fc.constantFrom(...Object.keys(TEXTURES));

export function floats(dataType, shape, texture, largest, seed) {
  const random = seededRandom(seed);
  const data = new (arrayConstructor(dataType))(countValues(shape));
  for (let at = 0; at < data.length; at++) data[at] = largest * TEXTURES[texture](random);
  return { data, shape };
}

/** The result, or undefined if it is refused with this code. */
export function unlessRefused(code, action) {
  try {
    return action();
  } catch (error) {
    if (error instanceof CodecError && error.code === code) return undefined;
    throw error;
  }
}
