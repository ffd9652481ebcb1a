// V8 lets each thread gather tens of megabytes of dead buffers, which would outweigh the live ones.
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { isMainThread } from "node:worker_threads";

// There is only one main thread, and all the workers wait for it.
const SWEEP_EVERY_BYTES = isMainThread ? 2 ** 24 : 2 ** 22;

let collect: ((options?: { type: "minor" }) => void) | undefined;
let sinceSweep = 0;

/** Says that a thread has finished with about this many bytes. */
export function discarded(bytes: number): void {
  if (!collect) {
    setFlagsFromString("--expose-gc --no-concurrent-array-buffer-sweeping");
    collect = runInNewContext("gc");
  }
  sinceSweep += bytes;
  if (sinceSweep < SWEEP_EVERY_BYTES) {
    if (bytes > SWEEP_EVERY_BYTES / 64) collect?.({ type: "minor" });
    return;
  }
  sinceSweep = 0;
  collect?.();
}
