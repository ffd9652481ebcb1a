import { CodecError, type CodecErrorCode } from "@scicodecs/core";
import { concatBytes } from "@scicodecs/core/internal";
import { handlerStream, type Module } from "./module.js";

const STDERR = 2;
const REPORT = "HDF5-DIAG";

/** What HDF5 said during a call. h5wasm drops many of its statuses, so this is all there is. */
export class Hdf5Log {
  constructor(readonly text: string) {}

  /** Whether one of these functions of HDF5 failed. */
  blames(functions: readonly string[]): boolean {
    return functions.some((name) => this.text.includes(` in ${name}(`));
  }

  get lacksFilter(): boolean {
    return /required filter|failed to load plugin|can't find plugin/.test(this.text);
  }

  /** The first report's innermost message, as an error. */
  toError(code: CodecErrorCode, what: string): CodecError {
    const report = this.text.split(REPORT)[1] ?? "";
    const reason = [...report.matchAll(/ in \w+\(\): (.*)/g)].at(-1)?.[1] ?? "it gave no reason";
    const message = `HDF5 could not ${what}: ${reason}`;
    const options = { cause: new Error(this.text) };
    if (/memory allocation failed|No space available for allocation/.test(report)) {
      return new CodecError("limit_exceeded", `${message}; work in smaller slices`, options);
    }
    if (/filter returned failure during read/.test(report)) {
      return new CodecError("corrupt_data", `${message}; a stored chunk is damaged`, options);
    }
    return new CodecError(code, message, options);
  }
}

/** Collects HDF5's error reports, which h5wasm would print, or throw with a leak each time. */
export class LogTap {
  readonly #module: Module;
  readonly #startThrowing: () => number;
  readonly #stopThrowing: () => number;
  #throwing = false;

  constructor(module: Module) {
    this.#module = module;
    this.#startThrowing = module.activate_throwing_error_handler;
    this.#stopThrowing = module.deactivate_throwing_error_handler;
    module.activate_throwing_error_handler = () => {
      this.#throwing = true;
      return this.#startThrowing();
    };
    module.deactivate_throwing_error_handler = () => {
      this.#throwing = false;
      return this.#stopThrowing();
    };
    // The handler may be active already, which only a harmless failure can show.
    try {
      this.capture(() => module.flush(-1n));
    } catch {
      this.#throwing = true;
    }
  }

  capture<Result>(action: () => Result): [Result, Hdf5Log] {
    const { FS } = this.#module;
    const stderr = FS.streams[STDERR];
    const parts: Uint8Array[] = [];
    FS.streams[STDERR] = handlerStream((address, length) => {
      parts.push(this.#module.HEAPU8.slice(address, address + length));
    });
    if (this.#throwing) this.#stopThrowing();
    try {
      const result = action();
      const bytes = concatBytes(parts);
      const text = parts.length > 0 ? new TextDecoder().decode(bytes) : "";
      // Anything else is a message from someone's native plugin.
      if (stderr && text && !text.includes(REPORT)) FS.write(stderr, bytes, 0, bytes.length);
      return [result, new Hdf5Log(text)];
    } finally {
      FS.streams[STDERR] = stderr;
      if (this.#throwing) this.#startThrowing();
    }
  }
}
