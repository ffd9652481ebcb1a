import { parentPort } from "node:worker_threads";
import { messageOf } from "../errors.js";
import { type JobName, runJob } from "./jobs.js";
import type { Reply } from "./pool.js";

let queue = Promise.resolve();

parentPort?.on("message", ([name, request]: [JobName, never]) => {
  queue = queue.then(async () => {
    try {
      const result = await runJob(name, request);
      const moved = "pieces" in result ? result.pieces.map(({ bytes }) => bytes.buffer) : [];
      parentPort?.postMessage({ result } satisfies Reply, [...new Set(moved)] as ArrayBuffer[]);
    } catch (error) {
      parentPort?.postMessage({ failure: messageOf(error) } satisfies Reply);
    }
  });
});
