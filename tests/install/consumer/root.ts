// Compiled against the installed package, never run. The expected errors show that no type is `any`.
import h5wasm from "h5wasm";
import h5wasmNode from "h5wasm/node";
import { CodecError, FlacArray, register, zfp } from "scicodecs";
import * as hdf5 from "scicodecs/h5wasm";
import { flacArrayCodec, openFlacArray, writeFlacArray, zfpCodec } from "scicodecs/zarr";
import * as zarr from "zarrita";

register(zarr.registry);

const shape = [4, 1000];
const data = new Float32Array(4000);
const keep = [true, false, true, false];

const stored = await zarr.create(zarr.root(new Map()).resolve("field"), {
  shape,
  chunkShape: shape,
  dtype: "float32",
  codecs: [zfpCodec({ tolerance: 0.01 }), flacArrayCodec({ quanta: 1e-3 })],
});
const chunk = await zarr.get(stored);
const bytes: Uint8Array = zfp.compress(chunk, { tolerance: 0.01 });
zfp.decompress(bytes, { out: data }).shape satisfies number[];
// @ts-expect-error
zfp.compress({ data, shape }, { tolerance: "0.01" });

const flac = FlacArray.from({ data, shape }, { quanta: 1e-3, level: 8 });
flac.toArray({ keep, samples: [100, 200] }).shape satisfies number[];
// @ts-expect-error
FlacArray.from(data);

const group = await zarr.create(new Map());
await writeFlacArray(group, flac);
const opened = await openFlacArray(group, { zarrita: zarr });
(await opened.read({ keep, samples: [100, 200] })).shape satisfies number[];
// @ts-expect-error
await openFlacArray("signal.zarr");

await hdf5.installFilters(h5wasm);
await hdf5.installFilters(h5wasmNode);
await hdf5.registerFilter(h5wasm, { id: 40000, name: "copy", decode: (stored) => stored });
const file = new h5wasm.File("field.h5", "w");
const layout = { data, shape, chunks: shape };
hdf5.readZfpFilter(file.create_dataset({ name: "a", ...layout, ...hdf5.zfpFilter({ rate: 8 }) }));
file.create_dataset({ name: "b", ...layout, ...hdf5.flacArrayFilter({ quanta: 1e-3 }) });
const h5group = file.create_group("signal");
hdf5.writeFlacArray(h5group, flac);
hdf5.openFlacArray(h5group).read({ keep }).shape satisfies number[];
(await hdf5.openFile(h5wasm, new Blob([]))).get("a");
// @ts-expect-error
hdf5.openFlacArray(group);

export function isDamage(error: unknown): boolean {
  // @ts-expect-error
  if (error instanceof CodecError && error.code === "no_such_code") return false;
  return error instanceof CodecError && error.code === "corrupt_data";
}
