import { dataTypeOf } from "@scicodecs/samples";
import { register, type TypedArray } from "scicodecs";
import * as zarr from "zarrita";
import type { Coder } from "./contender.js";

export interface ZarrLayout {
  chunkShape: number[];
  codecs: { name: string; configuration: Record<string, unknown> }[];
}

export interface StoredArray {
  store: Map<string, Uint8Array>;
  array: zarr.Array<zarr.DataType>;
  /** Of the chunks and the metadata. */
  byteLength: number;
}

export const RAW = { name: "bytes", configuration: { endian: "little" } };

/** The whole path through `zarr.set` and `zarr.get`, to a store in memory. */
export function zarrCoder(layout: ZarrLayout, workers = 0): Coder<StoredArray> {
  return {
    async encode({ data, shape }) {
      register(zarr.registry, { workers });
      const store = new Map<string, Uint8Array>();
      const dtype = dataTypeOf(data) as zarr.DataType;
      const array = await zarr.create(store, { shape, dtype, fillValue: 0, ...layout });
      const stride = shape.map((_, axis) => shape.slice(axis + 1).reduce((a, b) => a * b, 1));
      await zarr.set(array, null, { data, shape, stride });
      const byteLength = [...store.values()].reduce((sum, bytes) => sum + bytes.length, 0);
      return { store, array, byteLength };
    },
    decode: async ({ array }) => (await zarr.get(array)).data as TypedArray,
  };
}
