import { CodecError, compileWasm } from "@scicodecs/core/internal";
import { names, wasm } from "./generated/lerc.js";

/** The library's C functions give 0 for success. */
type Call = (...args: number[]) => number;

export interface Library {
  getBlobInfo: Call;
  decode: Call;
  /** The address of zeroed bytes, which last until the end of `withLibrary`. */
  allocate(length: number): number;
  /** All of memory. The view goes stale at the next call. */
  bytes(): Uint8Array;
}

const PAGE_BYTES = 65536;
const MAX_MEMORY_BYTES = 2 ** 31;

interface Instance {
  exports: WebAssembly.Exports;
  /** Memory as it was at the start, up to its last byte that is not zero. */
  pristine: Uint8Array;
}

let compiled: WebAssembly.Module | undefined;
let spare: Instance | undefined;

export function damaged(problem: string, cause?: unknown): CodecError {
  const message = `the LERC data ${problem}; restore it from another copy`;
  return new CodecError("corrupt_data", message, { cause });
}

function instantiate(): Instance {
  compiled ??= compileWasm(wasm);
  const abort = (): never => {
    throw new WebAssembly.RuntimeError("the LERC library gave up");
  };
  const grow = (wanted: number): boolean => {
    const memory = exports[names.memory] as WebAssembly.Memory;
    try {
      memory.grow(Math.ceil(((wanted >>> 0) - memory.buffer.byteLength) / PAGE_BYTES));
      return true;
    } catch {
      return false;
    }
  };
  // The other imports throw a C++ exception and abort. Either ends the instance.
  const fatal = WebAssembly.Module.imports(compiled).map(({ name }) => [name, abort]);
  const imports = { [names.module]: { ...Object.fromEntries(fatal), [names.grow]: grow } };
  const { exports } = new WebAssembly.Instance(compiled, imports);
  (exports[names.initialize] as Call)();
  const words = new Int32Array((exports[names.memory] as WebAssembly.Memory).buffer);
  let end = words.length;
  while (end > 0 && words[end - 1] === 0) end--;
  return { exports, pristine: new Uint8Array(words.slice(0, end).buffer) };
}

/**
 * A damaged blob can make the library read beyond its input and its own tables. Each call starts
 * from pristine memory, so that what lies there is no other call's data.
 */
export function withLibrary<Result>(work: (library: Library) => Result): Result {
  const instance = spare ?? instantiate();
  spare = undefined;
  const { exports, pristine } = instance;
  const memory = exports[names.memory] as WebAssembly.Memory;
  const bytes = (): Uint8Array => new Uint8Array(memory.buffer);
  const startBytes = memory.buffer.byteLength;
  let trapped = false;
  const allocate = (length: number): number => {
    const used = memory.buffer.byteLength;
    const address = length < MAX_MEMORY_BYTES ? (exports[names.malloc] as Call)(length) : 0;
    if (address === 0) {
      const message = `the LERC library cannot hold ${length} bytes; use smaller chunks`;
      throw new CodecError("limit_exceeded", message);
    }
    // New pages are zero already, and cost nothing unless the blob proves sound.
    bytes().fill(0, address, Math.min(used, address + length));
    return address;
  };
  try {
    const [getBlobInfo, decode] = [exports[names.getBlobInfo], exports[names.decode]] as Call[];
    return work({ getBlobInfo, decode, allocate, bytes });
  } catch (error) {
    if (error instanceof CodecError) throw error;
    trapped = true;
    throw damaged("is damaged, and made the library abort", error);
  } finally {
    // Neither a trap's stack pointer nor growth can be undone.
    if (!trapped && memory.buffer.byteLength === startBytes) {
      bytes().fill(0, pristine.length).set(pristine);
      spare = instance;
    }
  }
}
