import { type Bridge, errorAbout, type Operation } from "./bridge.js";
import { Catalogue } from "./catalogue.js";
import { guardCreation } from "./create-guard.js";
import { missingFilter } from "./filter-names.js";
import { type Stage, tidyPath } from "./pipeline.js";
import { guardReads } from "./read-guard.js";

/** The datasets written through one open file, whose chunks may still wait in HDF5's cache. */
type Written = Map<string, readonly Stage[]>;

/**
 * Wraps the functions of one h5wasm module that move chunks. Left alone, they log a failure and
 * return: a read then gives uninitialised memory, and a write loses its chunks.
 */
class Guards {
  readonly #catalogue: Catalogue;
  readonly #written = new Map<bigint, Written>();
  /** h5wasm closes a dataset after each call, which empties its cache, until it is refreshed. */
  readonly #refreshed = new Map<bigint, Set<string>>();

  constructor(private readonly bridge: Bridge) {
    this.#catalogue = new Catalogue(bridge.library, bridge.tap);
  }

  install(): void {
    guardCreation(this.bridge, () => this.#catalogue.forget());
    guardReads(this.bridge, this.#catalogue);
    this.#guardWrites();
    this.#guardFlushes();
  }

  #guardWrites(): void {
    const { module } = this.bridge.library;
    const { set_dataset_data, resize_dataset, refresh_dataset } = module;
    const write = (file: bigint, path: string, what: string, action: () => number): number => {
      const operation = this.#catalogue.operationOn(file, path, ["invalid_config", what]);
      // HDF5 passes over an optional filter that it lacks, and stores the chunk raw.
      const missing = operation.stages.find(({ id }) => !this.bridge.hasFilter(id));
      if (missing)
        throw errorAbout(operation.subject, missingFilter(missing.id, missing.storedName));
      const written: Written = this.#written.get(file) ?? new Map();
      this.#written.set(file, written.set(path, operation.stages));
      return this.bridge.run(operation, action);
    };
    module.set_dataset_data = (...args) =>
      write(args[0], args[1], "write to it", () => set_dataset_data(...args));
    module.resize_dataset = (...args) =>
      write(args[0], args[1], "resize it", () => resize_dataset(...args));
    module.refresh_dataset = (file, path) => {
      const operation = this.#catalogue.operationOn(file, path, ["corrupt_data", "refresh it"]);
      this.#refreshed.set(file, (this.#refreshed.get(file) ?? new Set<string>()).add(path));
      return this.bridge.run(operation, () => refresh_dataset(file, path));
    };
  }

  #guardFlushes(): void {
    const { module } = this.bridge.library;
    const { flush, close_file, H5Fstart_swmr_write } = module;
    const flushing = (file: bigint, action: () => number): number => {
      const written = [...(this.#written.get(file) ?? [])];
      if (written.length === 0) return action();
      const cached = written.filter(([path]) => this.#refreshed.get(file)?.has(path));
      const suspects = cached.length > 0 ? cached : written;
      const names = suspects.slice(0, 3).map(([path]) => tidyPath(path));
      const operation: Operation = {
        subject: `dataset ${names.join(" or ")}`,
        otherwise: ["invalid_config", "flush its file"],
        stages: suspects.flatMap(([, stages]) => stages),
      };
      return this.bridge.run(operation, action);
    };
    module.flush = (file) => flushing(file, () => flush(file));
    if (H5Fstart_swmr_write) {
      module.H5Fstart_swmr_write = (file) => flushing(file, () => H5Fstart_swmr_write(file));
    }
    module.close_file = (file) => {
      if (this.bridge.probing) return close_file(file);
      try {
        // Closing does not write the cache of a dataset that a refresh has left open.
        const needsFlush = this.#written.has(file) && this.#refreshed.has(file);
        return flushing(file, () => Math.min(needsFlush ? flush(file) : 0, close_file(file)));
      } finally {
        this.#written.delete(file);
        this.#refreshed.delete(file);
        this.#catalogue.forget();
      }
    };
  }
}

export function installGuards(bridge: Bridge): void {
  new Guards(bridge).install();
}
