import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { Refusal } from "../errors.js";
import { type JobName, type JobRequest, type JobResult, runJob } from "./jobs.js";

/** Each thread takes about 40 MB, so unless asked for more this keeps the whole under 500 MB. */
const MOST_THREADS = 8;

export type Reply = { result: unknown } | { failure: string };

/** A worker, which answers its jobs in the order that it got them. */
class Lane {
  readonly worker = new Worker(new URL("./cli-worker.js", import.meta.url), {
    // Chunks live outside the heap, and a small heap has them collected sooner.
    resourceLimits: { maxYoungGenerationSizeMb: 4 },
  });
  readonly waiting: ((reply: Reply) => void)[] = [];
  #failure: string | undefined;

  constructor() {
    const fail = (failure: string): void => {
      this.#failure ??= failure;
      for (const answer of this.waiting.splice(0)) answer({ failure });
    };
    this.worker.on("message", (reply: Reply) => this.waiting.shift()?.(reply));
    this.worker.on("error", (error) => fail(`a worker failed: ${error.message}; try --jobs 1`));
    this.worker.on("exit", () => fail("a worker stopped early; try --jobs 1"));
  }

  run(name: JobName, request: unknown): Promise<Reply> {
    if (this.#failure) return Promise.resolve({ failure: this.#failure });
    this.worker.postMessage([name, request]);
    return new Promise((resolve) => this.waiting.push(resolve));
  }
}

/** Runs jobs on worker threads, which start as they are needed. With size 1 it uses none. */
export class Pool {
  /** What the user asked for, which no limit overrides. */
  requested: number | undefined;
  #usual = Math.min(availableParallelism(), MOST_THREADS);
  readonly #lanes: Lane[] = [];
  #closed = false;

  get size(): number {
    return this.requested ?? this.#usual;
  }

  limit(threads: number): void {
    this.#usual = Math.min(this.#usual, threads);
  }

  #freestLane(): Lane {
    const [freest] = this.#lanes.toSorted((a, b) => a.waiting.length - b.waiting.length);
    if (freest && (freest.waiting.length === 0 || this.#lanes.length >= this.size)) return freest;
    return this.#lanes[this.#lanes.push(new Lane()) - 1];
  }

  #checkOpen(): void {
    if (this.#closed) throw new Refusal("interrupted");
  }

  /** The results in order. Only a few jobs run ahead, which is what bounds the memory. */
  async *map<Name extends JobName>(
    name: Name,
    requests: JobRequest<Name>[] | Iterable<JobRequest<Name>>,
  ): AsyncGenerator<JobResult<Name>> {
    const running: Promise<Reply>[] = [];
    const next = async (): Promise<JobResult<Name>> => {
      const reply = await (running.shift() as Promise<Reply>);
      this.#checkOpen();
      if ("failure" in reply) throw new Refusal(reply.failure);
      return reply.result as JobResult<Name>;
    };
    for (const request of requests) {
      this.#checkOpen();
      if (this.size === 1) {
        yield await runJob(name, request);
        // Lets a signal be handled.
        await setImmediate();
        continue;
      }
      running.push(this.#freestLane().run(name, request));
      if (running.length >= 2 * this.size) yield await next();
    }
    while (running.length > 0) yield await next();
  }

  async close(): Promise<void> {
    this.#closed = true;
    await Promise.all(this.#lanes.map(({ worker }) => worker.terminate()));
  }
}
