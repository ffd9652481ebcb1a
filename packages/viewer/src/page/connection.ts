import { proxy, type Remote, wrap } from "comlink";
import type { NodeInfo, Progress, Source } from "../shared/model.js";
import type { Reader } from "../worker/main.js";

/** An open file, and the worker that reads it. */
export interface Connection {
  reader: Remote<Reader>;
  format: string;
  root: NodeInfo;
  /** Hears of unfinished pictures. */
  onProgress?(progress: Progress): void;
}

/** The worker ends when `signal` aborts, even in the middle of a read. */
export async function connect(source: Source, signal: AbortSignal): Promise<Connection> {
  const worker = new Worker(new URL("worker.js", document.baseURI), { type: "module" });
  signal.addEventListener("abort", () => worker.terminate());
  const failed = new Promise<never>((_, reject) => {
    worker.onerror = ({ message = "its script did not load" }) =>
      reject(new Error(`the viewer's worker failed: ${message}; reload the page`));
  });
  const reader = wrap<Reader>(worker);
  let connection: Connection | undefined;
  const report = proxy((progress: Progress) => connection?.onProgress?.(progress));
  connection = { reader, ...(await Promise.race([reader.open(source, report), failed])) };
  return connection;
}
