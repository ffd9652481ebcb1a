import { threadId } from "node:worker_threads";
import { allocate, serveJobs } from "../src/internal.js";

serveJobs({
  doubled: (values) => values.map((value) => 2 * value),
  received: (values) => values.buffer.byteLength,
  allocate: (length) => allocate("uint8", length),
  thread: () => threadId,
  die: () => process.exit(3),
});
