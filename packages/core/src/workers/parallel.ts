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
  /** With this the pieces run one at a time: it sees each result before the next `args` is called. */
  follow?(result: Awaited<ReturnType<J[Name]>>): void;
}

/**
 * Runs every piece on the script's pool, and stops at an abort or a failure. Of several failures
 * it gives that of the earliest piece, as a loop on one thread would.
 */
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
  const failures = new Map<number, unknown>();
  // Settles when the piece before has been followed.
  let turn: Promise<unknown> = Promise.resolve();

  const run = (piece: number): Promise<Awaited<ReturnType<J[Name]>>> => {
    const start = () =>
      pool.run(pieces.job, () => {
        // A piece can wait behind other calls' pieces until its caller has given up.
        if (stopped) throw new Error("stopped");
        return pieces.args(piece);
      });
    if (!pieces.follow) return start();
    const result = turn.then(start);
    turn = result.then(pieces.follow);
    turn.catch(() => {});
    // Waiting a little longer lets the next piece leave before this one is collected.
    return turn.then(() => result);
  };

  const lane = async (): Promise<void> => {
    while (!stopped && failures.size === 0 && next < pieces.count) {
      const piece = next++;
      try {
        const result = await run(piece);
        if (stopped || failures.size > 0 || signal?.aborted) return;
        pieces.collect(result, piece);
        done++;
        onProgress?.(done / pieces.count);
      } catch (error) {
        failures.set(piece, error);
      }
    }
  };

  let onAbort = (): void => {};
  try {
    await new Promise((resolve, reject) => {
      onAbort = () => reject(signal?.reason);
      signal?.addEventListener("abort", onAbort);
      Promise.all(Array.from({ length: 2 * workers }, lane)).then(resolve, reject);
    });
    if (failures.size > 0) throw failures.get(Math.min(...failures.keys()));
    if (pieces.count === 0) onProgress?.(1);
  } finally {
    stopped = true;
    signal?.removeEventListener("abort", onAbort);
  }
}
