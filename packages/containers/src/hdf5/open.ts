import type h5wasmModule from "h5wasm";
import type { Dataset, File, Group } from "h5wasm";
import { CodecError } from "scicodecs";
import { installFilters, openFlacArray } from "scicodecs/h5wasm";
import { reasonOf } from "../errors.js";
import { flacGroupNode, isFlacGroup } from "../flac-group.js";
import type { Container, GroupNode, TreeNode } from "../model.js";
import { joinPath, otherNode } from "../tree.js";
import { readAttributes } from "./attributes.js";
import { type Hdf5Context, hdf5Array } from "./dataset.js";

export type H5wasm = typeof h5wasmModule;

/** What netCDF names a dataset that stands for a dimension and holds no values. */
export const BARE_DIMENSION = "This is a netCDF dimension but not a netCDF variable.";

/** The part of Emscripten's file system that reads a file. */
interface FileSystem {
  open(path: string, flags: string): object;
  read(stream: object, into: Uint8Array, offset: number, length: number, position: number): number;
  close(stream: object): void;
}

function contextOf(file: File, files: FileSystem): Hdf5Context {
  const isDimension = (name: string): boolean => {
    const member = file.get(name);
    return member !== null && "attrs" in member && "_Netcdf4Dimid" in member.attrs;
  };
  return {
    isNetcdf: "_NCProperties" in file.attrs || file.keys().slice(0, 16).some(isDimension),
    addressOf: (object) =>
      object.create_reference().ref_data.reduceRight((value, byte) => value * 256 + byte, 0),
    withBytes(action) {
      const stream = files.open(file.filename, "r");
      try {
        return action((position, length) => {
          const bytes = new Uint8Array(length);
          return bytes.subarray(0, length && files.read(stream, bytes, 0, length, position));
        });
      } catch (error) {
        if (error instanceof CodecError) return undefined;
        throw error;
      } finally {
        files.close(stream);
      }
    },
  };
}

class Hdf5Tree {
  /** The first path at which each object was met. */
  readonly #paths = new Map<number, string>();

  constructor(
    private readonly file: File,
    private readonly context: Hdf5Context,
  ) {}

  async open(path: string, ancestors: number[] = []): Promise<TreeNode | undefined> {
    try {
      const entity = path === "/" ? this.file : this.file.get(path);
      if (!entity) return undefined;
      if ("target" in entity) return otherNode(path, `a broken link to ${entity.target}`);
      if ("obj_path" in entity) {
        return otherNode(path, `a link to ${entity.obj_path} in the file ${entity.filename}`);
      }
      if (!("keys" in entity || "slice" in entity)) return otherNode(path, "a named data type");
      const address = this.context.addressOf(entity);
      const first = this.#paths.get(address) ?? path;
      this.#paths.set(address, first);
      const node = "keys" in entity ? await this.#group(entity, ancestors) : this.#dataset(entity);
      if (first !== path) node?.omitted.push(`its link with ${first}, so each is now a copy`);
      return node;
    } catch (error) {
      return otherNode(path, reasonOf(error), true);
    }
  }

  #dataset(dataset: Dataset): TreeNode | undefined {
    const { attrs, shape, path } = dataset;
    if ("NAME" in attrs && String(attrs.NAME.value).startsWith(BARE_DIMENSION)) return undefined;
    return shape ? hdf5Array(dataset, shape, this.context) : otherNode(path, "an empty dataset");
  }

  async #group(source: Group, ancestors: number[]): Promise<TreeNode> {
    const { path } = source;
    const address = this.context.addressOf(source);
    if (ancestors.includes(address)) return otherNode(path, "a link to a group that contains it");
    const member = (name: string): Promise<TreeNode | undefined> =>
      this.open(joinPath(path, name), [...ancestors, address]);
    const group: GroupNode = {
      kind: "group",
      path,
      ...readAttributes(source, this.context.isNetcdf),
      children: async () => (await Promise.all(source.keys().map(member))).flatMap((n) => n ?? []),
    };
    if (!isFlacGroup(group)) return group;
    const names = source.keys();
    const present = async (name: string): Promise<TreeNode | undefined> =>
      names.includes(name) ? member(name) : undefined;
    return flacGroupNode(group, await openFlacArray(source), present);
  }
}

/** An HDF5 or netCDF-4 file that h5wasm has opened. The caller closes it. */
export async function openHdf5(h5wasm: H5wasm, file: File): Promise<Container> {
  await installFilters(h5wasm);
  if (file.file_id < 0n) {
    throw new CodecError("corrupt_data", "HDF5 cannot open it: it is damaged, cut short or in use");
  }
  const context = contextOf(file, (await h5wasm.ready).FS as unknown as FileSystem);
  const tree = new Hdf5Tree(file, context);
  return {
    format: context.isNetcdf ? "netCDF-4" : "HDF5",
    root: (await tree.open("/")) ?? otherNode("/", "a root group that cannot be read", true),
    open: (path) => tree.open(joinPath(path)),
  };
}
