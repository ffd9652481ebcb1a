import { register } from "scicodecs";
import * as zarr from "zarrita";
import { ripples, sha256 } from "./values.js";

class WritableFetchStore extends zarr.FetchStore {
  async set(key, body) {
    await fetch(`${this.url}${key}`, { method: "PUT", body });
  }
}

const storeAt = (path) => new WritableFetchStore(new URL(path, location.href).href);

export async function readZarr(paths, options) {
  register(zarr.registry, options);
  const read = async (path) => {
    const open = /[_-]v2/.test(path) ? zarr.open.v2 : zarr.open.v3;
    return sha256((await zarr.get(await open(storeAt(path), { kind: "array" }))).data);
  };
  return Promise.all(paths.map(read));
}

/** Writes an array, and returns the largest error of what it reads back. */
export async function writeZarr(path, dtype, codec, options) {
  register(zarr.registry, options);
  const shape = [30, 50];
  const settings = { shape, chunkShape: [16, 32], dtype, codecs: [codec], fillValue: 0 };
  const array = await zarr.create(zarr.root(storeAt(path)), settings);
  const data = ripples(dtype === "float16" ? Float16Array : Float32Array, 30 * 50);
  await zarr.set(array, null, { data, shape, stride: [50, 1] });
  const back = (await zarr.get(array)).data;
  return {
    type: back.constructor.name,
    error: Math.max(...Array.from(back, (x, i) => Math.abs(x - data[i]))),
  };
}
