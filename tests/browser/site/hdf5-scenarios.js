import h5wasm from "h5wasm";
import { flacArrayFilter, installFilters, openFile, zfpFilter } from "scicodecs/h5wasm";
import { ripples, sha256 } from "./values.js";

async function ready() {
  await installFilters(h5wasm);
  return h5wasm.ready;
}

async function digestsOf(file, paths) {
  try {
    return await Promise.all(paths.map((path) => sha256(file.get(path).value)));
  } finally {
    file.close();
  }
}

export async function readHdf5(url, paths) {
  const { FS } = await ready();
  FS.writeFile("read.h5", new Uint8Array(await (await fetch(url)).arrayBuffer()));
  return digestsOf(new h5wasm.File("read.h5", "r"), paths);
}

export async function writeHdf5(url, withNaN) {
  const { FS } = await ready();
  const file = new h5wasm.File("written.h5", "w");
  const grid = { data: ripples(Float32Array, 30 * 50), shape: [30, 50], chunks: [16, 16] };
  if (withNaN) grid.data[20] = Number.NaN;
  try {
    file.create_dataset({ ...grid, name: "flac", ...flacArrayFilter({ quanta: 0.25 }) });
    file.create_dataset({ ...grid, name: "zfp", ...zfpFilter({ tolerance: 0.125 }) });
  } finally {
    file.close();
  }
  await fetch(url, { method: "PUT", body: FS.readFile("written.h5") });
}

export async function readInParts(source, paths, options) {
  await ready();
  return digestsOf(await openFile(h5wasm, source, options), paths);
}

/** Reads every row twice, and tells how much h5wasm's memory grew. */
export async function scanInParts(source, options) {
  const module = await ready();
  const before = module.HEAPU8.length;
  const file = await openFile(h5wasm, source, options);
  const dataset = file.get("x");
  const [rows] = dataset.shape;
  const firsts = Array.from(
    { length: 2 * rows },
    (_, i) => dataset.slice([[i % rows, (i % rows) + 1]])[0],
  );
  file.close();
  return { firsts, growth: module.HEAPU8.length - before };
}
