import { invalidField } from "@scicodecs/core/internal";
import type { File as H5File } from "h5wasm";

/** The default export of `h5wasm` or `h5wasm/node`, or either one's namespace. */
export interface H5wasm<File = unknown> {
  /** Settles when the HDF5 library has loaded. */
  ready: Promise<unknown>;
  /** h5wasm's `File` class. */
  File: new (
    filename: string,
    mode: "r" | "w",
  ) => File;
}

export interface TypeMetadata {
  /** An H5T_class_t. */
  type: number;
  size: number;
  signed: boolean;
  littleEndian: boolean;
  vlen: boolean;
  compound_type?: { members: TypeMetadata[] };
  array_type?: TypeMetadata;
}

export interface DatasetMetadata extends TypeMetadata {
  total_size: number;
  shape: number[] | null;
  chunks: number[] | null;
  virtual_sources?: { file_name: string; dset_name: string }[];
}

export interface StoredFilter {
  id: number;
  name: string;
  cd_values: number[];
}

export interface Stream {
  fd: number | null;
  path?: string;
  flags: number;
  position: number;
  node: { mode: number };
  stream_ops: { write(stream: Stream, heap: Int8Array, at: number, length: number): number };
}

/** A file in Emscripten's memory. */
export interface FileNode {
  usedBytes: number;
  stream_ops: {
    read(stream: Stream, heap: Int8Array, at: number, length: number, position: number): number;
  };
}

/** The part of Emscripten's file system that every build of h5wasm has. */
export interface FileSystem {
  streams: (Stream | null)[];
  ErrnoError: new (errno: number) => unknown;
  create(path: string, mode: number): FileNode;
  createStream(stream: Stream): Stream;
  write(stream: Stream, bytes: Uint8Array, offset: number, length: number): number;
  mkdir(path: string, mode?: number): void;
  rmdir(path: string): void;
  readdir(path: string): string[];
  unlink(path: string): void;
  writeFile(path: string, bytes: Uint8Array): void;
}

type Transfer = (
  file: bigint,
  path: string,
  count: bigint[] | null,
  offset: bigint[] | null,
  strides: bigint[] | null,
  address: bigint,
) => number;

/** What h5wasm's `ready` resolves to, as far as the bridge uses it. */
export interface Module {
  FS: FileSystem;
  /** Replaced whenever memory grows, so it must be read anew after each allocation. */
  HEAPU8: Uint8Array;
  _malloc(byteLength: number): number;
  _H5allocate_memory(byteLength: number, zeroed: number): number;
  _H5free_memory(address: number): number;
  insert_plugin_search_path(path: string, index: number): number;
  remove_plugin_search_path(index: number): number;
  activate_throwing_error_handler(): number;
  deactivate_throwing_error_handler(): number;
  get_type(file: bigint, path: string): number;
  get_dataset_metadata(file: bigint, path: string): DatasetMetadata;
  get_dataset_filters(file: bigint, path: string): StoredFilter[];
  get_attribute_metadata(file: bigint, path: string, name: string): DatasetMetadata;
  get_attribute_data(file: bigint, path: string, name: string, address: bigint): number;
  get_region_metadata(file: bigint, reference: Uint8Array): DatasetMetadata;
  get_referenced_name(file: bigint, reference: Uint8Array, isObject: boolean): string;
  get_dataset_data: Transfer;
  set_dataset_data: Transfer;
  get_region_data(file: bigint, reference: Uint8Array, address: bigint): number;
  create_dataset(file: bigint, path: string, address: bigint, ...settings: unknown[]): number;
  resize_dataset(file: bigint, path: string, shape: bigint[]): number;
  refresh_dataset(file: bigint, path: string): number;
  flush(file: bigint): number;
  close_file(file: bigint): number;
  H5Fstart_swmr_write?(file: bigint): number;
}

/** One instance of h5wasm, once it is ready. */
export interface Library {
  module: Module;
  File: H5wasm<H5File>["File"];
}

export async function libraryOf(h5wasm: H5wasm): Promise<Library> {
  const module = (await h5wasm?.ready) as Module | undefined;
  if (typeof module?._H5allocate_memory !== "function" || typeof h5wasm.File !== "function") {
    throw invalidField("h5wasm", "the default export of h5wasm 0.8.11 or later", h5wasm);
  }
  return { module, File: h5wasm.File as Library["File"] };
}

/** Whether this is `h5wasm/node`, whose paths are those of the real disk. */
export function usesRealDisk({ FS }: Module): boolean {
  return FS.streams.some((stream) => stream && "nfd" in stream);
}

const WRITE_ONLY = 1;
const REGULAR_FILE = 0o100000;

/** A stream that calls `handler` with the place in memory of whatever C code writes to it. */
export function handlerStream(handler: (address: number, length: number) => void): Stream {
  return {
    fd: -1,
    flags: WRITE_ONLY,
    position: 0,
    node: { mode: REGULAR_FILE },
    stream_ops: {
      write(_stream, _heap, address, length) {
        handler(address, length);
        return length;
      },
    },
  };
}
