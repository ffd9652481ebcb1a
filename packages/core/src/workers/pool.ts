import { CodecError } from "../errors.js";
import { getLimits } from "../limits.js";
import { type JobReply, type JobRequest, type Jobs, pack, STARTED } from "./messages.js";
import { startThread, type Thread } from "./thread.js";

// A second job waits inside each worker, so that it stays busy while the main thread is.
const JOBS_PER_WORKER = 2;
const IDLE_MILLISECONDS = 30_000;

export interface JobRunner<J extends Jobs> {
  /** `args` is called when a worker is free, so that waiting jobs hold no copies. */
  run<Name extends keyof J & string>(
    job: Name,
    args: () => Parameters<J[Name]>,
  ): Promise<Awaited<ReturnType<J[Name]>>>;
}

interface Task {
  job: string;
  args(): unknown[];
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

interface Member {
  thread: Thread;
  started: boolean;
  /** By id, oldest first: the first is the one that is running. */
  tasks: Map<number, Task>;
}

class WorkerPool {
  readonly #members = new Set<Member>();
  readonly #waiting: Task[] = [];
  #nextId = 0;
  #idleTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly script: URL,
    private readonly size: number,
  ) {}

  run(job: string, args: () => unknown[]): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ job, args, resolve, reject });
      this.#dispatch();
    });
  }

  #dispatch(): void {
    while (this.#waiting.length > 0 && this.#hasRoom()) {
      const task = this.#waiting.shift() as Task;
      try {
        this.#send(task);
      } catch (error) {
        task.reject(error);
      }
    }
    for (const member of this.#members) member.thread.keepAlive(member.tasks.size > 0);
    clearTimeout(this.#idleTimer);
    if ([...this.#members].some((member) => member.tasks.size > 0)) return;
    this.#idleTimer = setTimeout(() => {
      for (const member of this.#members) this.#remove(member);
    }, IDLE_MILLISECONDS);
    this.#idleTimer.unref?.();
  }

  #leastBusy(): Member | undefined {
    return [...this.#members].sort((a, b) => a.tasks.size - b.tasks.size)[0];
  }

  #hasRoom(): boolean {
    return this.#members.size < this.size || (this.#leastBusy()?.tasks.size ?? 0) < JOBS_PER_WORKER;
  }

  #send(task: Task): void {
    const id = this.#nextId++;
    const request: JobRequest = { id, job: task.job, args: task.args(), limits: getLimits() };
    let member = this.#leastBusy();
    if (!member || (member.tasks.size > 0 && this.#members.size < this.size)) member = this.#add();
    member.thread.post(...pack(request, false));
    member.tasks.set(id, task);
  }

  #add(): Member {
    try {
      const member: Member = {
        started: false,
        tasks: new Map(),
        thread: startThread(this.script, {
          message: (message) => this.#receive(member, message as JobReply | typeof STARTED),
          died: (cause) => this.#replace(member, cause),
        }),
      };
      this.#members.add(member);
      return member;
    } catch (cause) {
      throw this.#startFailure(cause);
    }
  }

  #receive(member: Member, reply: JobReply | typeof STARTED): void {
    if (reply === STARTED) {
      member.started = true;
      return;
    }
    const task = member.tasks.get(reply.id);
    member.tasks.delete(reply.id);
    if ("result" in reply) task?.resolve(reply.result);
    else {
      const { code, message } = reply.failure;
      task?.reject(code ? new CodecError(code, message) : new Error(message));
    }
    this.#dispatch();
  }

  #remove(member: Member): void {
    this.#members.delete(member);
    member.thread.terminate();
  }

  #replace(member: Member, cause: unknown): void {
    if (!this.#members.has(member)) return;
    this.#remove(member);
    const [running, ...unstarted] = member.tasks.values();
    member.tasks.clear();
    if (member.started) {
      const message = "a worker died during this job, perhaps out of memory; try smaller chunks";
      running?.reject(new CodecError("limit_exceeded", message, { cause }));
      this.#waiting.unshift(...unstarted);
    } else {
      // Every other worker would fail in the same way.
      const doomed = [running, ...unstarted, ...this.#waiting.splice(0)];
      for (const task of doomed) task?.reject(this.#startFailure(cause));
    }
    this.#dispatch();
  }

  #startFailure(cause: unknown): CodecError {
    return new CodecError(
      "invalid_config",
      `cannot start a worker from ${this.script.href}; serve that file, or do without workers`,
      { cause },
    );
  }
}

const pools = new Map<string, WorkerPool>();

/** The shared pool of `size` workers that run `script`. They start on demand and stop when idle. */
export function workerPool<J extends Jobs>(script: URL, size: number): JobRunner<J> {
  const key = `${size} ${script.href}`;
  const pool = pools.get(key) ?? new WorkerPool(script, size);
  pools.set(key, pool);
  return pool as JobRunner<J>;
}

export function defaultWorkerCount(): number {
  const nodeCores = globalThis.process?.getBuiltinModule?.("node:os").availableParallelism();
  return nodeCores ?? globalThis.navigator?.hardwareConcurrency ?? 1;
}
