import type { CodecManifest } from "../codec.js";
import { type CodecJobs, codecJobs } from "../codec-jobs.js";
import { checkInteger, checkOptions, invalidField } from "../options.js";
import { defaultWorkerCount, type JobRunner, workerPool } from "../workers/pool.js";
import { registryEntry } from "./adapter.js";
import { crc32cCodecs } from "./crc32c-codec.js";
import { reshapeEntries } from "./reshape.js";
import { type CodecRegistry, setEntry } from "./zarrita.js";

/** Options of `register`. */
export interface RegisterOptions {
  /** Codes chunks on this many workers, or with `true` on one for each core. The default is none. */
  workers?: number | boolean;
}

function pooledJobs(pool: JobRunner<CodecJobs>): CodecJobs {
  return {
    encodeArray: (...args) => pool.run("encodeArray", () => args),
    decodeArray: (...args) => pool.run("decodeArray", () => args),
    encodeBytes: (...args) => pool.run("encodeBytes", () => args),
    decodeBytes: (...args) => pool.run("decodeBytes", () => args),
  };
}

function workerCountOf(options: RegisterOptions | undefined): number {
  const { workers = false } = checkOptions(options, "the options of register", ["workers"]);
  if (typeof workers === "boolean") return workers ? defaultWorkerCount() : 0;
  return checkInteger(workers, "workers", 0, 1024);
}

/** Adds the packages' codecs, and the pipeline codecs that go around them, to a registry. */
export function registerCodecs(
  registry: CodecRegistry,
  manifests: readonly CodecManifest[],
  options?: RegisterOptions,
): void {
  // The zarrita module itself has a `set`, and is easily passed by mistake.
  if (typeof registry?.set !== "function" || "registry" in registry) {
    throw invalidField("the registry", "zarrita's zarr.registry", registry);
  }
  const workers = workerCountOf(options);
  for (const [name, entry] of reshapeEntries()) setEntry(registry, name, async () => entry);
  for (const group of [crc32cCodecs, ...manifests.flatMap((manifest) => manifest.zarr ?? [])]) {
    for (const name of group.names) {
      setEntry(registry, name, async () => {
        const codecs = await group.load();
        const script = workers > 0 ? group.worker?.() : undefined;
        const jobs = script ? pooledJobs(workerPool(script, workers)) : codecJobs(codecs);
        return registryEntry(name, codecs[name], jobs);
      });
    }
  }
}
