import { statSync } from "node:fs";
import { join } from "node:path";
import {
  type ArrayNode,
  type Container,
  joinPath,
  noChildren,
  openHdf5,
  openZarr,
  openZarrUrl,
} from "@scicodecs/containers";
import { zfp } from "scicodecs";
import { about, Refusal } from "../errors.js";
import { readPart } from "../files.js";
import { readFlat } from "../flat-file.js";
import { loadH5wasm } from "../h5.js";
import type { Session } from "../session.js";
import { isNumeric, type NumericArray } from "../work/tiles.js";
import { folderStore, listFolder } from "./folder-store.js";
import { type Location, locate, type RawFlags } from "./locate.js";
import { spoolZfp, ZFP_HEADER_BYTES } from "./zfp-file.js";

/** Each has its own copy of HDF5, so fewer fit in the same memory. */
const MOST_HDF5_READERS = 6;

export interface Input extends Container {
  /** As the user typed it. */
  name: string;
  /** Where its values are read from. */
  location: Location;
}

/** An array, as a job names it. */
export interface ArrayAddress {
  location: Location;
  path: string;
}

type LoneArray = Pick<NumericArray, "shape" | "dataType" | "codecs" | "read" | "fortranOrder">;

function loneArray(
  format: string,
  bytes: number,
  array: LoneArray,
  typeName: string = array.dataType,
): Container {
  const root: ArrayNode = {
    ...array,
    kind: "array",
    path: "/",
    typeName,
    chunks: undefined,
    attributes: {},
    omitted: [],
    children: noChildren,
    storedSize: async () => ({ bytes, estimated: false }),
  };
  return { format, root, open: async (path) => (joinPath(path) === "/" ? root : undefined) };
}

/** A `.zfp` file opens for its header alone: `openInput` unpacks it if its values are wanted. */
export async function openLocation(location: Location): Promise<Container & { close?(): void }> {
  const { path } = location;
  switch (location.format) {
    case "zarr":
      return openZarr(folderStore(path), async (folder) => listFolder(join(path, folder)));
    case "zarr-url":
      return openZarrUrl(path);
    case "hdf5": {
      const h5wasm = await loadH5wasm();
      const file = new h5wasm.File(path, "r");
      return { ...(await openHdf5(h5wasm, file)), close: () => file.close() };
    }
    case "zfp": {
      const { shape, dataType, mode } = zfp.readHeader(readPart(path, 0, ZFP_HEADER_BYTES));
      const codecs = [{ name: "zfp", storedAs: "zfp", parameters: mode }];
      const read = (): never => {
        throw new Error("a .zfp file must be unpacked before it is read");
      };
      return loneArray("zfp stream", statSync(path).size, { shape, dataType, codecs, read });
    }
    default: {
      const { shape, dataType, fortranOrder, dataOffset, format, isBool } = location;
      const array: LoneArray = {
        shape,
        dataType,
        fortranOrder,
        codecs: [],
        read: async (region) => readFlat(location, region),
      };
      const bytes = statSync(path).size - dataOffset;
      return loneArray(
        format === "npy" ? "NumPy array" : "raw binary",
        bytes,
        array,
        isBool ? "bool" : dataType,
      );
    }
  }
}

const opened = new Map<string, ReturnType<typeof openLocation>>();
const recent = new Map<string, NumericArray>();

function containerAt(location: Location): ReturnType<typeof openLocation> {
  const key = JSON.stringify(location);
  const container = opened.get(key) ?? openLocation(location);
  opened.set(key, container);
  return container;
}

/** Each thread opens an input once, and keeps the arrays that it is working on. */
export async function arrayAt(address: ArrayAddress): Promise<NumericArray> {
  const key = JSON.stringify(address);
  const node = recent.get(key) ?? (await (await containerAt(address.location)).open(address.path));
  if (!node || !isNumeric(node))
    throw new Refusal("the array is gone; was the input changed meanwhile?");
  if (recent.size > 4) recent.clear();
  recent.set(key, node);
  return node;
}

export function openInput(
  name: string,
  flags: RawFlags,
  session: Session,
  wanted: "metadata" | "values",
): Promise<Input> {
  return about(name, async () => {
    const found = await locate(name, flags, session);
    session.defer(() => {
      opened.clear();
      recent.clear();
    });
    if (found.format === "hdf5") session.pool.limit(MOST_HDF5_READERS);
    const container = await containerAt(found);
    session.defer(() => container.close?.());
    if (found.format !== "zfp" || wanted === "metadata")
      return { ...container, name, location: found };
    const flat = await spoolZfp(found.path, session);
    (container.root as ArrayNode).read = async (region) => readFlat(flat, region);
    return { ...container, name, location: { format: "raw", ...flat } };
  });
}
