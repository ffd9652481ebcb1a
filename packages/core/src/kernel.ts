import { CodecError } from "./errors.js";

const PAGE_BYTES = 65536;
/**
 * Large results start just after a memory page does. AMD's Zen 3 copies 12 times slower to such an
 * address from the very start of a page, so the workspace starts in the middle of one.
 */
const WORKSPACE_SKEW = 2048;
const memories: WebAssembly.Memory[] = [];

/** A WebAssembly kernel. It never allocates: callers lay out their buffers in its workspace. */
export class Kernel<Exports> {
  readonly exports: Exports;
  /** The address where the workspace starts, above the kernel's own tables. */
  readonly workspace: number;
  readonly #memory: WebAssembly.Memory;
  #bytes: Uint8Array;

  constructor(instance: WebAssembly.Instance) {
    this.exports = instance.exports as Exports;
    this.#memory = instance.exports.memory as WebAssembly.Memory;
    this.#bytes = new Uint8Array(this.#memory.buffer);
    this.workspace = this.#bytes.length + WORKSPACE_SKEW;
    memories.push(this.#memory);
  }

  /** All of memory. The view goes stale at the next `reserve`. */
  get bytes(): Uint8Array {
    return this.#bytes;
  }

  /** Makes the workspace at least this long. Memory never shrinks, so ask for a slab's worth. */
  reserve(byteLength: number): void {
    const missing = this.workspace + byteLength - this.#bytes.length;
    if (missing <= 0) return;
    try {
      this.#memory.grow(Math.ceil(missing / PAGE_BYTES));
    } catch (cause) {
      throw new CodecError(
        "limit_exceeded",
        `cannot get ${byteLength} bytes of WebAssembly memory; work in smaller chunks`,
        { cause },
      );
    }
    this.#bytes = new Uint8Array(this.#memory.buffer);
  }
}

export function decodeBase64(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

export function compileWasm(base64: string): WebAssembly.Module {
  try {
    return new WebAssembly.Module(decodeBase64(base64));
  } catch (cause) {
    throw new CodecError(
      "invalid_config",
      "cannot start WebAssembly: the runtime needs SIMD support, " +
        "and a content security policy must allow 'wasm-unsafe-eval'",
      { cause },
    );
  }
}

/** Gives the embedded kernel, compiling it at the first call. */
export function lazyKernel<Exports>(base64: string): () => Kernel<Exports> {
  let kernel: Kernel<Exports> | undefined;
  return () => {
    kernel ??= new Kernel<Exports>(new WebAssembly.Instance(compileWasm(base64)));
    return kernel;
  };
}

/** The memory that all of this thread's kernels hold. */
export function kernelMemoryBytes(): number {
  return memories.reduce((sum, memory) => sum + memory.buffer.byteLength, 0);
}
