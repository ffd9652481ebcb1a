import { threadId } from "node:worker_threads";
import { allocate, CodecError, serveJobs } from "../src/internal.js";

serveJobs({
  doubled: (values) => values.map((value) => 2 * value),
  received: (values) => values.buffer.byteLength,
  allocate: (length) => allocate("uint8", length),
  thread: () => threadId,
  fail(piece, milliseconds) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
    throw new CodecError("unsupported_data", `piece ${piece}`);
  },
  die: () => process.exit(3),
});
