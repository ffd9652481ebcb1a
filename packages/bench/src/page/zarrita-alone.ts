import { largestError } from "@scicodecs/samples";
import type { TypedArray } from "scicodecs";
import * as zarr from "zarrita";

async function download(path: string): Promise<Uint8Array> {
  return new Uint8Array(await (await fetch(path)).arrayBuffer());
}

/** Reads an array's one chunk, timing the codec's loading and then its first decode. */
async function firstChunk(codec: string, chunkKey: string) {
  const store = new Map<string, Uint8Array>();
  for (const key of ["/zarr.json", chunkKey]) store.set(key, await download(`/store${key}`));
  const array = await zarr.open(store, { kind: "array" });
  const started = performance.now();
  await zarr.registry.get(codec)?.();
  const loaded = performance.now();
  const { data } = await array.getChunk(array.shape.map(() => 0));
  const decoded = performance.now();
  const expected = new Float32Array((await download("/store/expected")).buffer);
  const error = largestError(expected, data as TypedArray);
  return { load: (loaded - started) / 1e3, decode: (decoded - loaded) / 1e3, error };
}

const bench = { firstChunk };

export type ReaderPage = typeof bench;
Object.assign(globalThis, { bench });
