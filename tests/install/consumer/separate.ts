// Compiled against the installed packages, never run: what one of them returns, another accepts.
import { FlacArray, flacArrayCodec } from "@scicodecs/flac-array";
import { installFilters, writeFlacArray, zfpFilter } from "@scicodecs/h5wasm";
import { register, zfp, zfpCodec } from "@scicodecs/zfp";
import h5wasm from "h5wasm";
import * as zarr from "zarrita";

register(zarr.registry);

const shape = [4, 1000];
const codecs = [zfpCodec({ tolerance: 0.01 }), flacArrayCodec({ quanta: 1e-3 })];
const stored = await zarr.create(new Map(), { shape, chunkShape: shape, dtype: "float32", codecs });
const flac = FlacArray.from(zfp.decompress(zfp.compress(await zarr.get(stored))), { precision: 4 });

await installFilters(h5wasm);
const file = new h5wasm.File("field.h5", "w");
file.create_dataset({ name: "a", data: [1, 2], chunks: [2], ...zfpFilter() });
writeFlacArray(file.create_group("signal"), flac);
// @ts-expect-error
writeFlacArray(file.create_group("other"), { shape });
