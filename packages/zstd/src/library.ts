// libzstd, from @hpcc-js/wasm-zstd. That package's own methods copy each result through a plain
// array, at a few dozen MB/s, and allocate whatever a header claims. So we call the bindings
// beneath them, which is why its version is pinned exactly.
import { CodecError } from "@scicodecs/core/internal";

interface Heap {
  HEAPU8: Uint8Array;
  _malloc(size: number): number;
  _free(address: number): void;
}

interface Bindings {
  compress(to: number, room: number, from: number, length: number, level: number): number;
  decompress(to: number, room: number, from: number, length: number): number;
  getErrorName(code: number): string;
}

interface Internals {
  _mainModule: { _module: Heap };
  _zstdClass: Bindings;
}

const HEAP_BYTES = 2 ** 31;
/** The buffer that stays allocated between calls is at least this long. */
const LEAST_BUFFER = 2 ** 16;

/** Each result is a view that lasts until the next call, or else libzstd's words for a failure. */
export class Libzstd {
  readonly #heap: Heap;
  readonly #bindings: Bindings;
  #buffer = 0;
  #bufferBytes = 0;

  constructor({ _mainModule, _zstdClass }: Internals) {
    this.#heap = _mainModule._module;
    this.#bindings = _zstdClass;
  }

  compress(bytes: Uint8Array, level: number): Uint8Array | string {
    const room = bytes.length + Math.ceil(bytes.length / 256) + 64;
    const to = this.#place(bytes, room);
    const result = this.#bindings.compress(to, room, to + room, bytes.length, level);
    return this.#outcome(result, room);
  }

  decompress(packed: Uint8Array, room: number): Uint8Array | string {
    const to = this.#place(packed, room);
    return this.#outcome(this.#bindings.decompress(to, room, to + room, packed.length), room);
  }

  /** Puts the input after the room for the output, and returns the address of that room. */
  #place(input: Uint8Array, room: number): number {
    const needed = Math.max(room + input.length, LEAST_BUFFER);
    if (needed > this.#bufferBytes) {
      this.#heap._free(this.#buffer);
      this.#buffer = needed < HEAP_BYTES ? this.#heap._malloc(needed) : 0;
      this.#bufferBytes = this.#buffer ? needed : 0;
      if (!this.#buffer) throw outOfMemory(`${needed} bytes`);
    }
    this.#heap.HEAPU8.set(input, this.#buffer + room);
    return this.#buffer;
  }

  /** A failure is a small negative number, cast to an unsigned one. */
  #outcome(result: number, room: number): Uint8Array | string {
    if (result >>> 0 > room) return this.#bindings.getErrorName(result);
    return this.#heap.HEAPU8.subarray(this.#buffer, this.#buffer + result);
  }
}

export function outOfMemory(what: string): CodecError {
  return new CodecError(
    "limit_exceeded",
    `Zstandard cannot get ${what} within its 2 GiB of memory; work in smaller chunks`,
  );
}

async function start(): Promise<Libzstd> {
  try {
    const { Zstd } = await import("@hpcc-js/wasm-zstd");
    return new Libzstd((await Zstd.load()) as unknown as Internals);
  } catch (cause) {
    started = undefined;
    throw new CodecError(
      "invalid_config",
      "cannot load Zstandard: all of the package's files must be served, " +
        "and a content security policy must allow 'wasm-unsafe-eval'",
      { cause },
    );
  }
}

let started: Promise<Libzstd> | undefined;

export function loadLibzstd(): Promise<Libzstd> {
  started ??= start();
  return started;
}
