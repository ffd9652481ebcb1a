import { mkdtemp, readdir, readFile, stat } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { parseNpy } from "@scicodecs/npy";
import { largestError, smoothField, timestreams } from "@scicodecs/samples";
import { FileSystemStore } from "@zarrita/storage";
import { type NdArray, register } from "scicodecs";
import * as zarr from "zarrita";
import { chooseSettings } from "./settings.js";

async function bytesOnDisk(folder: string): Promise<number> {
  const paths = await readdir(folder, { recursive: true });
  const entries = await Promise.all(paths.map((path) => stat(join(folder, path))));
  return entries.reduce((sum, entry) => sum + (entry.isFile() ? entry.size : 0), 0);
}

async function roundTrip(folder: string, name: string, { data, shape }: NdArray): Promise<void> {
  const { bound, ...settings } = chooseSettings({ data, shape });
  const location = zarr.root(new FileSystemStore(folder)).resolve(name);

  const started = performance.now();
  const array = await zarr.create(location, { shape, ...settings });
  const stride = shape.map((_, axis) => shape.slice(axis + 1).reduce((a, b) => a * b, 1));
  await zarr.set(array, null, { data, shape, stride });
  const written = performance.now();
  const back = await zarr.get(await zarr.open(location, { kind: "array" }));
  const read = performance.now();

  const ratio = data.byteLength / (await bytesOnDisk(join(folder, name)));
  const error = largestError(data, back.data as NdArray["data"]);
  const speed = (milliseconds: number) => (data.byteLength / 1e3 / milliseconds).toFixed(0);
  console.log(`${name}: ${settings.dtype}, ${shape.join(" × ")}
  codec          ${JSON.stringify(settings.codecs[0])}
  ratio          ${ratio.toFixed(2)}
  largest error  ${error.toPrecision(3)} (bound ${bound.toPrecision(3)})
  speed          write ${speed(written - started)} MB/s, read ${speed(read - written)} MB/s`);
  if (error > bound) throw new Error(`${name} came back outside its bound`);
}

async function readNpy(file: string): Promise<[name: string, array: NdArray]> {
  // npm runs a script in the package's folder, and notes where the user was.
  const { data, shape } = parseNpy(await readFile(resolve(process.env.INIT_CWD ?? "", file)));
  if (data.length === 0) throw new Error(`${file} holds no values`);
  const name = basename(file, ".npy").replace(/[^\w-]/g, "_");
  return [name, { data, shape: shape.length > 0 ? shape : [1] }];
}

function generate(): [name: string, array: NdArray][] {
  return [
    ["field", smoothField("float32", [120, 180, 360])],
    ["timestreams", timestreams("float32", [32, 200_000])],
  ];
}

try {
  register(zarr.registry);
  const files = process.argv.slice(2);
  const arrays = new Map(files.length > 0 ? await Promise.all(files.map(readNpy)) : generate());
  if (arrays.size < files.length) throw new Error("two of the files have the same name");
  const folder = await mkdtemp(join(tmpdir(), "scicodecs-demo-"));
  await zarr.create(new FileSystemStore(folder));
  for (const [name, array] of arrays) await roundTrip(folder, name, array);
  console.log(`Speeds include the disk and a cold start. The Zarr store is at ${folder}`);
} catch (error) {
  // zarrita wraps a codec's error as the cause of its own.
  const { message, cause } = error as Error;
  console.error(cause instanceof Error ? `${message}: ${cause.message}` : message);
  process.exitCode = 1;
}
