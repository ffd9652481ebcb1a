import { CodecError, type CodecErrorCode, type Hdf5Filter } from "@scicodecs/core";
import { sameShape } from "@scicodecs/core/internal";
import { missingFilter } from "./filter-names.js";
import { type Hdf5Log, LogTap } from "./hdf5-log.js";
import type { Library } from "./module.js";
import type { Stage } from "./pipeline.js";
import {
  type FilterCall,
  loadForwarder,
  openCallStream,
  probeFilter,
  withScratchFolder,
} from "./plugin.js";
import type { Rehearsal } from "./rehearsal.js";
import { answerWith, decodeChunk, encodeChunk } from "./run-filter.js";

const BUILT_IN_IDS = [1, 2, 3, 4, 5, 6];

/** The functions of HDF5 whose failure h5wasm does not pass on. */
const UNCHECKED = ["H5Pset_filter", "H5Dcreate2", "H5Dwrite", "H5Dclose"];

/** One call into HDF5 that may run filters. */
export interface Operation {
  /** What the caller worked on, for errors: `dataset /x`. */
  subject: string;
  /** What HDF5 could not do, and the code for that, when no filter is to blame. */
  otherwise: [code: CodecErrorCode, what: string];
  stages: readonly Stage[];
  rehearsal?: Rehearsal;
}

export function errorAbout(subject: string, cause: unknown): CodecError {
  const { name, code, message } = cause as CodecError;
  const kind = name === "CodecError" ? code : "unsupported_data";
  return new CodecError(kind, `${subject}: ${message}`, { cause });
}

/** The JavaScript filters of one instance of h5wasm. */
export class Bridge {
  readonly filters = new Map<number, Hdf5Filter>();
  readonly tap: LogTap;
  readonly #nativeIds = new Set(BUILT_IN_IDS);
  readonly #callStream: number;
  #running: { operation: Operation; failure?: CodecError } | undefined;
  #probe: { forwarded: boolean } | undefined;

  constructor(readonly library: Library) {
    this.tap = new LogTap(library.module);
    this.#callStream = openCallStream(library.module, (call) => this.#serve(call));
  }

  /** While this holds, calls into HDF5 are the bridge's own and go unguarded. */
  get probing(): boolean {
    return this.#probe !== undefined;
  }

  register(filter: Hdf5Filter): void {
    const { id, name } = filter;
    if (!this.filters.has(id)) {
      const load = (): void => loadForwarder(this.library, this.#callStream, id, name);
      const { forwarded, log } = this.#whileProbing(load);
      if (log.lacksFilter) throw log.toError("invalid_config", `load the ${name} filter`);
      if (!forwarded) {
        throw new CodecError(
          "invalid_config",
          `HDF5 has already loaded another plugin for filter ${id} (${name}), and keeps the first; ` +
            "install this filter earlier, or leave it out",
        );
      }
    }
    this.filters.set(id, filter);
  }

  /** Whether HDF5 has the filter: its own, ours, or a compiled plugin on its search path. */
  hasFilter(id: number): boolean {
    if (this.filters.has(id) || this.#nativeIds.has(id)) return true;
    const { log } = this.#whileProbing(() =>
      withScratchFolder(this.library.module, (folder) => probeFilter(this.library, folder, id)),
    );
    if (log.lacksFilter || log.blames(["H5Pset_filter"])) return false;
    this.#nativeIds.add(id);
    return true;
  }

  /** Makes a call into HDF5, and throws what went wrong once HDF5 has tidied up and returned. */
  run(operation: Operation, action: () => number): number {
    const outer = this.#running;
    this.#running = { operation };
    try {
      const [status, log] = this.tap.capture(action);
      if (this.#running.failure) throw this.#running.failure;
      if (status >= 0 && !log.blames(UNCHECKED)) return status;
      const missing = log.lacksFilter && operation.stages.find(({ id }) => !this.hasFilter(id));
      throw errorAbout(
        operation.subject,
        missing
          ? missingFilter(missing.id, missing.storedName)
          : log.toError(...operation.otherwise),
      );
    } finally {
      this.#running = outer;
    }
  }

  /** Records a failure met inside HDF5, where an exception would leak. The first one counts. */
  fail(cause: unknown, subject = this.#running?.operation.subject): void {
    if (this.#running && subject) this.#running.failure ??= errorAbout(subject, cause);
  }

  #whileProbing(action: () => void): { forwarded: boolean; log: Hdf5Log } {
    const probe = { forwarded: false };
    this.#probe = probe;
    try {
      const [, log] = this.tap.capture(action);
      return { ...probe, log };
    } finally {
      this.#probe = undefined;
    }
  }

  #serve(call: FilterCall): void {
    if (this.#probe) {
      this.#probe.forwarded = true;
      answerWith(this.library.module, call, call.input());
      return;
    }
    // Several fit only behind a virtual dataset or at a flush, and the chunk's length then decides.
    const fitting = (this.#running?.operation.stages ?? []).filter(
      ({ id, cdValues }) => id === call.id && sameShape(cdValues, call.cdValues),
    );
    let failure: unknown;
    for (const stage of fitting) {
      try {
        this.#code(call, stage);
        return;
      } catch (error) {
        failure ??= error;
      }
    }
    if (failure) {
      const datasets = [...new Set(fitting.map(({ dataset }) => dataset))];
      this.fail(failure, `dataset ${datasets.slice(0, 3).join(" or ")}`);
    } else {
      const message =
        `cannot tell which dataset a chunk for filter ${call.id} belongs to; ` +
        "if this one is virtual, use its source datasets directly";
      this.fail(new CodecError("unsupported_data", message));
    }
  }

  #code(call: FilterCall, stage: Stage): void {
    const { module } = this.library;
    const filter = this.filters.get(call.id) as Hdf5Filter;
    if (call.decoding) {
      decodeChunk(module, filter, stage, call);
      return;
    }
    const rehearsed = this.#running?.operation.rehearsal?.take(call.input());
    answerWith(module, call, rehearsed ?? encodeChunk(filter, stage, call.input()));
  }
}
