import { checkInteger, type Fields, invalidField } from "../options.js";
import type { Jobs } from "./messages.js";
import { defaultWorkerCount, type JobRunner, workerPool } from "./pool.js";

/** Options of the functions that spread one array over several workers. */
export interface ParallelOptions {
  /** The number of workers. The default is one for each core. */
  workers?: number;
  /** Stops the work: the promise rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called after each piece with the fraction that is done, which ends at 1. */
  onProgress?: (fraction: number) => void;
}

export const PARALLEL_KEYS: readonly string[] = ["workers", "signal", "onProgress"];

function checkParallelOptions({ workers, signal, onProgress }: Fields): ParallelOptions {
  if (signal !== undefined && typeof (signal as AbortSignal)?.throwIfAborted !== "function") {
    throw invalidField("signal", "an AbortSignal", signal);
  }
  if (onProgress !== undefined && typeof onProgress !== "function") {
    throw invalidField("onProgress", "a function", onProgress);
  }
  if (workers !== undefined) checkInteger(workers, "workers", 1, 1024);
  return { workers, signal, onProgress } as ParallelOptions;
}

/** How one piece of a large array is sent to a worker, and what becomes of its result. */
export interface Pieces<J extends Jobs, Name extends keyof J> {
  count: number;
  job: Name;
  args(piece: number): Parameters<J[Name]>;
  /** Called in any order, and never once `runPieces` has rejected. */
  collect(result: Awaited<ReturnType<J[Name]>>, piece: number): void;
}

/** Runs every piece on the script's pool, and stops at the first failure or at an abort. */
export async function runPieces<J extends Jobs, Name extends keyof J & string>(
  script: URL,
  pieces: Pieces<J, Name>,
  options: ParallelOptions | Fields,
): Promise<void> {
  const checked = checkParallelOptions(options as Fields);
  const { workers = defaultWorkerCount(), signal, onProgress } = checked;
  signal?.throwIfAborted();
  const pool: JobRunner<J> = workerPool(script, workers);
  let next = 0;
  let done = 0;
  let stopped = false;

  const lane = async (): Promise<void> => {
    while (!stopped && next < pieces.count) {
      const piece = next++;
      const result = await pool.run(pieces.job, () => pieces.args(piece));
      if (stopped || signal?.aborted) return;
      pieces.collect(result, piece);
      done++;
      onProgress?.(done / pieces.count);
    }
  };

  let onAbort = (): void => {};
  try {
    await new Promise((resolve, reject) => {
      onAbort = () => reject(signal?.reason);
      signal?.addEventListener("abort", onAbort);
      Promise.all(Array.from({ length: 2 * workers }, lane)).then(resolve, reject);
    });
    if (pieces.count === 0) onProgress?.(1);
  } finally {
    stopped = true;
    signal?.removeEventListener("abort", onAbort);
  }
}
