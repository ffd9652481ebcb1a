import { contiguousStride, countValues } from "@scicodecs/core/internal";
import * as zarr from "zarrita";
import { register } from "../src/register.js";

register(zarr.registry);

export const zfpEntry = (configuration, name = "zfp") => ({ name, configuration });
export const accuracy = (tolerance, name) => zfpEntry({ mode: "fixed_accuracy", tolerance }, name);

export function wave(shape, Values = Float32Array, amplitude = 10, mean = 280) {
  const convert = Values.name.startsWith("Big") ? (x) => BigInt(Math.round(x)) : (x) => x;
  const length = countValues(shape);
  const data = Values.from({ length }, (_, i) => convert(mean + amplitude * Math.sin(i / 9)));
  return { data, shape, stride: contiguousStride(shape) };
}

/** Writes `source` to a store in memory, as one chunk unless `options` say otherwise. */
export async function stored(source, codecs, options = {}) {
  const store = new Map();
  const dtype = source.data.constructor.name.replace(/^Big|Array$/g, "").toLowerCase();
  const { shape } = source;
  const array = await zarr.create(store, { shape, chunkShape: shape, dtype, codecs, ...options });
  await zarr.set(array, null, source);
  const keys = [...store.keys()].filter((key) => key.startsWith("/c"));
  return { store, array, keys, chunks: keys.map((key) => store.get(key)) };
}

/** The same store with its metadata changed, as another writer or an editor might leave it. */
export function reopened(store, changes) {
  const metadata = JSON.parse(new TextDecoder().decode(store.get("/zarr.json")));
  store.set("/zarr.json", new TextEncoder().encode(JSON.stringify({ ...metadata, ...changes })));
  return zarr.open(store, { kind: "array" });
}
