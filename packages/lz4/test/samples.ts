// Inputs and checks for all four of the filters that code plain bytes.
import { readFileSync } from "node:fs";
import { CodecError, type Hdf5Filter } from "@scicodecs/core";
import { fixturePath, readBytes, seededRandom } from "@scicodecs/testing";

/** Noise, runs and repeats from near and far, in stretches of up to `longest` bytes. */
export function mixedBytes(length, seed, longest = 300) {
  const random = seededRandom(seed);
  const below = (count) => Math.floor(random() * count);
  const bytes = new Uint8Array(length);
  for (let at = 0; at < length; ) {
    const end = Math.min(length, at + 1 + below(random() < 0.2 ? longest : 20));
    const distance = 1 + below([2, 20, 2000, 70000][below(4)]);
    const repeats = distance <= at && random() < 0.7;
    for (; at < end; at++) bytes[at] = repeats ? bytes[at - distance] : below(256);
  }
  return bytes;
}

/** Far faster than `toEqual` on long arrays. */
export function sameBytes(a, b) {
  const [left, right] = [a, b].map((view) =>
    Buffer.from(view.buffer, view.byteOffset, view.byteLength),
  );
  return left.equals(right);
}

/** The chunks that hdf5plugin wrote for the datasets whose names start with `prefix`. */
export function pluginChunks(prefix = "") {
  const file = readBytes(fixturePath("filters", "readable.h5"));
  return JSON.parse(readFileSync(fixturePath("filters", "chunks.json"), "utf8"))
    .filter(({ name }) => name.startsWith(prefix))
    .map((chunk) => ({ ...chunk, bytes: file.slice(...chunk.extent) }));
}

/** What an action returns, or the `CodecError` that it throws. */
export function outcomeOf(action) {
  try {
    return action();
  } catch (error) {
    if (error instanceof CodecError) return error;
    throw error;
  }
}

/** Fuzzes a filter's decoder on the small chunks whose names start with `name`. */
export function filterTarget(name, loadFilter) {
  const chunks = pluginChunks(name).filter(({ byteLength }) => byteLength < 4096);
  let filter: Hdf5Filter;
  return {
    name,
    async seeds() {
      filter = await loadFilter();
      return chunks.map(({ bytes }) => bytes);
    },
    run: (bytes) => filter.decode(bytes, chunks[0].cdValues, {}),
  };
}
