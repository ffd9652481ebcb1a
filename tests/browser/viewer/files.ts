// The files that the viewer is tested on.
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { FileSystemStore } from "@zarrita/storage";
import { register } from "scicodecs";
import { flacArrayCodec } from "scicodecs/zarr";
import * as zarr from "zarrita";
import { freshH5wasm } from "../../../packages/h5wasm/test/fresh.js";

export const MARKUP = '<img src=x onerror="alert(1)"><b>bold';
export const BIG_SIDE = 8192;
export const WIDE = 2n ** 63n + 1n;

async function writeHdf5(folder) {
  const { create, finish } = await freshH5wasm();
  const file = create();
  const data = Float32Array.from({ length: 3 * 20 * 30 }, (_, i) => i + 0.25);
  data.fill(-999, 10 * 30, 11 * 30);
  const field = file.create_dataset({ name: "field", data, shape: [3, 20, 30] });
  field.create_attribute("_FillValue", -999);
  const wide = new BigUint64Array(16).map((_, i) => WIDE + BigInt(i));
  file.create_dataset({ name: "wide", data: wide, shape: [4, 4] });
  const spike = new Int32Array(100_000).fill(77, 54_321, 54_322);
  file.create_dataset({ name: "spike", data: spike });
  const marked = file.create_dataset({ name: MARKUP, data: data.slice(0, 16), shape: [4, 4] });
  for (const name of [MARKUP, "units"]) marked.create_attribute(name, MARKUP);
  marked.set_dimension_label(0, MARKUP);
  file.create_dataset({ name: "text", data: [MARKUP, "plain"] });
  writeFileSync(join(folder, "small.h5"), finish(file));

  const big = create();
  const plane = new Uint8Array(BIG_SIDE ** 2).fill(9, BIG_SIDE ** 2 / 2);
  big.create_dataset({ name: "x", data: plane, shape: [BIG_SIDE, BIG_SIDE], chunks: [512, 512] });
  writeFileSync(join(folder, "big.h5"), finish(big));
}

async function writeZarr(folder) {
  register(zarr.registry);
  const at = (name, ...rest) => join(folder, `${name}.zarr`, ...rest);
  mkdirSync(at("sound"));
  const settings = { shape: [4000], chunkShape: [1000], dtype: "int32", fillValue: 0 };
  const codecs = [flacArrayCodec()];
  const array = await zarr.create(new FileSystemStore(at("sound")), { ...settings, codecs });
  const data = new Int32Array(4000).map((_, i) => i + 1);
  await zarr.set(array, null, { data, shape: [4000], stride: [1] });
  const metadata = JSON.parse(readFileSync(at("sound", "zarr.json"), "utf8"));
  const vary = (name, changes) => {
    cpSync(at("sound"), at(name), { recursive: true });
    writeFileSync(at(name, "zarr.json"), JSON.stringify({ ...metadata, ...changes }));
  };
  vary("damaged", {});
  writeFileSync(at("damaged", "c/2"), readFileSync(at("sound", "c/2")).subarray(0, 40));
  vary("lacking", { codecs: [{ name: "bytes" }, { name: "unheard-of" }] });
  cpSync(at("sound"), at("unlisted", "inner"), { recursive: true });
  await zarr.create(new FileSystemStore(at("unlisted")));
  // 4 TB of samples, all but the first of them unwritten.
  vary("endless", { shape: [1e12] });
}

export async function writeFiles(folder) {
  mkdirSync(folder);
  writeFileSync(join(folder, "notes.h5"), "This is text. ".repeat(100));
  await writeHdf5(folder);
  await writeZarr(folder);
}
