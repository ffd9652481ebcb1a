import { CodecError, show } from "@scicodecs/core/internal";
import { type Bridge, errorAbout } from "../bridge/bridge.js";
import { clearPointers } from "../bridge/read-guard.js";

const READERS = /^get_|^create_(object|region)_reference$|^refresh_dataset$/;

function asCodecError(cause: unknown): CodecError {
  if (cause instanceof CodecError) return cause;
  const reason = cause instanceof Error ? cause.message : show(cause);
  return new CodecError("invalid_config", `it could not be read: ${reason}`, { cause });
}

/**
 * Brings a failure to read a file to the caller. Left alone, h5wasm would take it for an empty
 * group or a missing dataset, or return an attribute that it never read.
 */
export class SourceFailures {
  #pending: CodecError | undefined;

  constructor(private readonly bridge: Bridge) {
    const { module } = bridge.library;
    const { get_attribute_data } = module;
    module.get_attribute_data = (file, path, name, address) => {
      clearPointers(module, module.get_attribute_metadata(file, path, name), address);
      return get_attribute_data(file, path, name, address);
    };
    for (const name of Object.keys(module).filter((key) => READERS.test(key))) {
      const reader: (...args: unknown[]) => unknown = Reflect.get(module, name);
      Reflect.set(module, name, (...args: unknown[]) => this.during(() => reader(...args)));
    }
  }

  /** Called inside HDF5, where an exception would leak. */
  record(subject: string, cause: unknown): void {
    this.#pending ??= errorAbout(subject, asCodecError(cause));
    this.bridge.fail(this.#pending);
  }

  during<Result>(action: () => Result): Result {
    const outer = this.#pending;
    this.#pending = undefined;
    try {
      const result = action();
      if (this.#pending) throw this.#pending;
      return result;
    } catch (error) {
      throw error instanceof CodecError ? error : (this.#pending ?? error);
    } finally {
      this.#pending = outer;
    }
  }
}
