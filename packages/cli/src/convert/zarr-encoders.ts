// zarrita cannot encode gzip, and its Blosc ignores the size of a value, which shuffling needs.
import { gzipSync } from "node:zlib";
import { asBytes } from "@scicodecs/containers";
import { register } from "scicodecs";
import { type BloscOptions, bloscFilter, loadFilter } from "scicodecs/h5wasm";
import * as zarr from "zarrita";

type Encode<Configuration> = (
  bytes: Uint8Array,
  configuration: Configuration,
) => Uint8Array | Promise<Uint8Array>;

/** Reading stays with zarrita's own codec, so each chunk is checked by the code that will read it. */
function replaceEncoder<Configuration>(name: string, encode: Encode<Configuration>): void {
  const load = zarr.registry.get(name);
  if (!load) return;
  zarr.registry.set(name, async () => {
    const entry = await load();
    return {
      fromConfig: (configuration, metadata) =>
        Object.assign(entry.fromConfig(configuration, metadata), {
          encode: async (bytes: Uint8Array) => encode(bytes, configuration as Configuration),
        }),
    };
  });
}

/** A Blosc chunk is the same in Zarr as in HDF5. */
const encodeBlosc: Encode<BloscOptions & { typesize: number }> = async (
  bytes,
  { cname, clevel, typesize },
) => {
  const filter = await loadFilter("blosc");
  const layout = {
    shape: [bytes.length / typesize],
    elementSize: typesize,
    byteLength: bytes.length,
  };
  const chunk = { ...layout, dataType: undefined, bigEndian: false, first: true };
  const given = bloscFilter({ cname, clevel }).compression_opts;
  return asBytes(
    filter.encode?.(bytes, filter.setLocal?.(given, chunk) ?? given, chunk) as ArrayBufferView,
  ).slice();
};

let added = false;

export function addEncoders(): void {
  if (added) return;
  added = true;
  if (!zarr.registry.has("zfp")) register(zarr.registry);
  replaceEncoder<{ level: number }>("gzip", (bytes, { level }) => gzipSync(bytes, { level }));
  replaceEncoder("blosc", encodeBlosc);
}
