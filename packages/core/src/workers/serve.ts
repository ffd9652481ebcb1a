import { CodecError } from "../errors.js";
import { setLimits } from "../limits.js";
import { type JobReply, type JobRequest, type Jobs, pack, STARTED } from "./messages.js";
import { nodeThreads } from "./thread.js";

interface Port {
  addEventListener(type: "message", listener: (event: { data: JobRequest }) => void): void;
  postMessage(message: unknown, transfer: ArrayBuffer[]): void;
}

async function answer(jobs: Jobs, { id, job, args, limits }: JobRequest): Promise<JobReply> {
  try {
    setLimits(limits);
    return { id, result: await jobs[job](...(args as never[])) };
  } catch (error) {
    if (!(error instanceof CodecError)) return { id, failure: { message: String(error) } };
    return { id, failure: { code: error.code, message: error.message } };
  }
}

/** The body of a worker script. A job's result is moved to the caller, so it must be new memory. */
export function serveJobs(jobs: Jobs): void {
  const port = (nodeThreads()?.parentPort ?? globalThis) as unknown as Port;
  port.addEventListener("message", async ({ data }) => {
    port.postMessage(...pack(await answer(jobs, data), true));
  });
  port.postMessage(STARTED, []);
}
