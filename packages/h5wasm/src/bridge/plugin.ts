import { bytesOf, CodecError, decodeBase64 } from "@scicodecs/core/internal";
import { wasm } from "../generated/forwarder.js";
import { handlerStream, type Library, type Module, usesRealDisk } from "./module.js";

const DECODE_FLAG = 0x100;

/** One call of an HDF5 filter function. */
export interface FilterCall {
  id: number;
  decoding: boolean;
  cdValues: number[];
  /** A view of the input, which goes stale at the next allocation. */
  input(): Uint8Array;
  /** Frees the input, and gives HDF5 this buffer from `_H5allocate_memory` in its place. */
  answer(address: number, byteLength: number): void;
}

function readCall(module: Module, record: number): FilterCall {
  const words = (address: number, count: number): Uint32Array =>
    new Uint32Array(module.HEAPU8.buffer, address, count);
  const [id, flags, valueCount, values, byteLength, capacityCell, bufferCell] = words(record, 7);
  const [buffer] = words(bufferCell, 1);
  return {
    id,
    decoding: (flags & DECODE_FLAG) !== 0,
    cdValues: [...words(values, valueCount)],
    input: () => module.HEAPU8.subarray(buffer, buffer + byteLength),
    answer(address, length) {
      module._H5free_memory(buffer);
      words(bufferCell, 1)[0] = address;
      words(capacityCell, 1)[0] = length;
      words(record, 8)[7] = length;
    },
  };
}

/** Opens the stream that forwarders write to. A call that `handler` leaves unanswered fails. */
export function openCallStream(module: Module, handler: (call: FilterCall) => void): number {
  const stream = handlerStream((record) => handler(readCall(module, record)));
  return module.FS.createStream(stream).fd as number;
}

/** Runs `action` with an empty private folder, which is gone afterwards. */
export function withScratchFolder<Result>(
  module: Module,
  action: (folder: string) => Result,
): Result {
  const { FS } = module;
  const parent = usesRealDisk(module) ? process.getBuiltinModule("node:os").tmpdir() : "";
  const folder = `${parent}/scicodecs-${Math.random().toString(36).slice(2)}`;
  try {
    FS.mkdir(folder, 0o700);
  } catch (cause) {
    throw new CodecError(
      "invalid_config",
      `cannot create ${folder}, which HDF5 needs to load a filter; set TMPDIR to a writable folder`,
      { cause },
    );
  }
  try {
    return action(folder);
  } finally {
    for (const name of FS.readdir(folder)) if (name[0] !== ".") FS.unlink(`${folder}/${name}`);
    FS.rmdir(folder);
  }
}

/** Writes one small chunk through a filter, which makes HDF5 look for its plugin. */
export function probeFilter({ File }: Library, folder: string, id: number): void {
  const file = new File(`${folder}/probe.h5`, "w");
  try {
    const data = new Float32Array(16);
    file.create_dataset({
      name: "probe",
      data,
      chunks: [16],
      compression: id,
      compression_opts: [],
    });
  } finally {
    file.close();
  }
}

/** Has HDF5 load a forwarder for one filter id, which it then keeps for good. */
export function loadForwarder(library: Library, stream: number, id: number, name: string): void {
  const { module } = library;
  const nameBytes = new TextEncoder().encode(`${name}\0`);
  const nameAddress = module._malloc(nameBytes.length);
  module.HEAPU8.set(nameBytes, nameAddress);

  const binary = decodeBase64(wasm);
  const settings = bytesOf(Uint32Array.of(stream, id, nameAddress));
  binary.set(settings, binary.length - settings.length);

  withScratchFolder(module, (folder) => {
    module.FS.writeFile(`${folder}/libforwarder.so`, binary);
    module.insert_plugin_search_path(folder, 0);
    try {
      probeFilter(library, folder, id);
    } finally {
      module.remove_plugin_search_path(0);
    }
  });
}
