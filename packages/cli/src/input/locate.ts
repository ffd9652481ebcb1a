import { createWriteStream, existsSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import type { ReadableStream } from "node:stream/web";
import { bytesPerValue, countValues, findSuperblock } from "@scicodecs/containers";
import { isNpy, npyHeaderLength, parseNpyHeader } from "@scicodecs/npy";
import type { DataType } from "scicodecs";
import { Refusal } from "../errors.js";
import { readPart } from "../files.js";
import type { FlatFile } from "../flat-file.js";
import type { Session } from "../session.js";
import { showShape } from "../text.js";

/** Where an input is, in a form that a worker can open for itself. */
export type Location =
  | { format: "zarr" | "zarr-url" | "hdf5" | "zfp"; path: string }
  | ({ format: "npy" | "raw"; isBool?: boolean } & FlatFile);

/** What a raw binary file cannot say about itself. */
export interface RawFlags {
  shape?: number[];
  dtype?: DataType;
  bigEndian?: boolean;
  fortranOrder?: boolean;
  offset?: number;
}

const ZARR_FILES = ["zarr.json", ".zarray", ".zgroup", ".zmetadata"];
const SINGLE_FILES = /\.(h5|hdf5?|he5|nc4?|nxs|npy|zfp)$/i;

const OTHER_FORMATS: [magic: RegExp, advice: string][] = [
  [/^CDF/, "it is classic netCDF; make it netCDF-4 first, with nccopy -k nc4"],
  [/^PK/, "it is a zip archive, such as .npz or a zipped store; unzip it first"],
];

export function isUrl(name: string): boolean {
  return /^[a-z][a-z\d]+:\/\//i.test(name);
}

export function isZarrFolder(path: string): boolean {
  return ZARR_FILES.some((name) => existsSync(join(path, name)));
}

function valueBytes({ shape, dataType }: FlatFile): number {
  return countValues(shape) * bytesPerValue(dataType);
}

function locateRaw(path: string, size: number, flags: RawFlags): Location {
  const { dtype: dataType, offset: dataOffset = 0, bigEndian, fortranOrder } = flags;
  if (!dataType) throw new Refusal("raw binary needs --dtype, such as --dtype float32");
  const shape = flags.shape ?? [
    Math.max(0, Math.floor((size - dataOffset) / bytesPerValue(dataType))),
  ];
  const flat = { path, dataType, shape, dataOffset, bigEndian, fortranOrder };
  if (dataOffset + valueBytes(flat) === size) return { format: "raw", ...flat };
  throw new Refusal(
    `it has ${size - dataOffset} bytes of values, but ${showShape(shape)} ${dataType} values take ` +
      `${valueBytes(flat)}; check --shape, --dtype and --offset`,
  );
}

function locateNpy(path: string, size: number, head: Uint8Array): Location {
  const flat = {
    path,
    ...parseNpyHeader(readPart(path, 0, Math.min(size, npyHeaderLength(head)))),
  };
  const end = flat.dataOffset + valueBytes(flat);
  if (end <= size) return { format: "npy", ...flat };
  throw new Refusal(`it has ${size} bytes, but its header promises ${end}; copy it again`);
}

function locateFile(path: string, size: number, flags: RawFlags): Location {
  const head = readPart(path, 0, 16);
  const saysRaw = [
    flags.shape,
    flags.dtype,
    flags.bigEndian,
    flags.fortranOrder,
    flags.offset,
  ].some(Boolean);
  if (saysRaw && !(isNpy(head) && !flags.offset)) return locateRaw(path, size, flags);
  if (saysRaw)
    throw new Refusal("a .npy file states its own layout; leave out the flags for raw binary");
  if (isNpy(head)) return locateNpy(path, size, head);
  if (findSuperblock((at, length) => readPart(path, at, length)) !== undefined) {
    return { format: "hdf5", path };
  }
  const text = Buffer.from(head).toString("latin1");
  if (text.startsWith("zfp")) return { format: "zfp", path };
  if (size === 0) throw new Refusal("the file is empty");
  const noHeader = /\.zfp$/i.test(path) && "it has no zfp header; write it with zfp -h";
  throw new Refusal(
    OTHER_FORMATS.find(([magic]) => magic.test(text))?.[1] ??
      (noHeader ||
        "it is not HDF5, Zarr, .npy or .zfp; if it is raw binary, give --dtype and --shape"),
  );
}

async function download(url: URL, session: Session): Promise<string> {
  const response = await fetch(url);
  if (!response.ok || !response.body) {
    throw new Refusal(
      `the server answered ${response.status} ${response.statusText}; check the URL`,
    );
  }
  const path = session.scratchFile();
  const advance = session.progress("Downloading", Number(response.headers.get("content-length")));
  const body = Readable.fromWeb(response.body as ReadableStream);
  await pipeline(
    body.on("data", (part: Buffer) => advance(part.length)),
    createWriteStream(path),
  );
  return path;
}

/** Goes by what a file holds, and not by its name. */
export async function locate(name: string, flags: RawFlags, session: Session): Promise<Location> {
  let path = resolve(name);
  if (isUrl(name)) {
    const url = new URL(name);
    if (!/^https?:$/.test(url.protocol)) throw new Refusal("only http and https URLs can be read");
    if (!SINGLE_FILES.test(url.pathname) && !flags.dtype) return { format: "zarr-url", path: name };
    path = await download(url, session);
  }
  if (!existsSync(path)) throw new Refusal("no such file or folder");
  if (ZARR_FILES.includes(basename(path))) path = dirname(path);
  const stats = statSync(path);
  if (stats.isDirectory()) return { format: "zarr", path };
  if (!stats.isFile()) throw new Refusal("it is a pipe or a device; save it to a file first");
  return locateFile(path, stats.size, flags);
}
