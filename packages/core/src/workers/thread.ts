/** A browser's worker or Node's, behind one face. */
export interface Thread {
  post(message: unknown, transfer: ArrayBuffer[]): void;
  /** Whether the thread keeps Node from exiting. */
  keepAlive(keep: boolean): void;
  terminate(): void;
}

export interface ThreadEvents {
  message(message: unknown): void;
  died(cause: unknown): void;
}

type NodeThreads = typeof import("node:worker_threads");

/** Asked for at run time, so that no bundler meets a `node:` import. */
export function nodeThreads(): NodeThreads | undefined {
  return globalThis.process?.getBuiltinModule?.("node:worker_threads");
}

function startNodeThread(threads: NodeThreads, script: URL, events: ThreadEvents): Thread {
  // The parent's flags, such as --input-type or --eval, would stop the script from loading.
  const worker = new threads.Worker(script, { execArgv: [] });
  // Node empties a port before it does anything else. If each reply at once led to the next job,
  // and so to the next reply, timers and the other workers would never get a turn.
  const died = (cause: unknown): void => void setImmediate(events.died, cause);
  worker.on("message", (message) => setImmediate(events.message, message));
  worker.on("messageerror", died);
  worker.on("error", died);
  worker.on("exit", (code) => died(new Error(`exit code ${code}`)));
  return {
    post: (message, transfer) => worker.postMessage(message, transfer),
    keepAlive: (keep) => (keep ? worker.ref() : worker.unref()),
    terminate: () => void worker.terminate(),
  };
}

function startBrowserThread(script: URL, events: ThreadEvents): Thread {
  // A worker must come from the page's origin, but it may import from a CDN.
  const shim =
    script.origin === location.origin
      ? undefined
      : URL.createObjectURL(
          new Blob([`import ${JSON.stringify(script.href)}`], { type: "text/javascript" }),
        );
  const worker = new Worker(shim ?? script, { type: "module" });
  worker.onmessage = (event) => events.message(event.data);
  worker.onmessageerror = events.died;
  worker.onerror = (event) => {
    event.preventDefault();
    events.died(event.message);
  };
  return {
    post: (message, transfer) => worker.postMessage(message, transfer),
    keepAlive: () => {},
    terminate() {
      worker.terminate();
      if (shim) URL.revokeObjectURL(shim);
    },
  };
}

export function startThread(script: URL, events: ThreadEvents): Thread {
  const threads = script.protocol === "file:" ? nodeThreads() : undefined;
  return threads ? startNodeThread(threads, script, events) : startBrowserThread(script, events);
}
