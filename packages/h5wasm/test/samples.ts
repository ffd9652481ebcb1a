import { fixturePath, readBytes, seededRandom } from "@scicodecs/testing";

export const FIXTURE = fixturePath("hdf5", "hdf5plugin.h5");

/** A random walk around 1000, which no earlier read has left in any heap. */
export function walk(Values, length, seed = 1) {
  const random = seededRandom(seed);
  const convert = Values.name.startsWith("Big") ? (x) => BigInt(Math.round(x)) : Number;
  let value = 1000;
  return Values.from({ length }, () => {
    value += 10 * (random() - 0.5);
    return convert(value);
  });
}

/** The fixture, after `damage` has changed the bytes of one stored chunk. */
export function damagedFixture({ open }, path, chunk, damage) {
  const file = open(FIXTURE);
  const [start, length] = file.get(path).attrs.chunk_bytes.value.subarray(2 * chunk);
  file.close();
  const bytes = new Uint8Array(readBytes(FIXTURE));
  damage(bytes.subarray(start, start + length));
  return bytes;
}

/** A filter that inverts every bit, with `changes` in place of its own members. */
export function invertingFilter(changes = {}) {
  const invert = (bytes) => bytes.map((byte) => ~byte);
  return { id: 40000, name: "invert", encode: invert, decode: invert, ...changes };
}

export const INVERTED = { compression: 40000, compression_opts: [] };
