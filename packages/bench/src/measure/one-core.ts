import { spawnSync } from "node:child_process";

/** The cores that the main thread may use, after setting them if given. Only Linux has `taskset`. */
function affinity(cores?: string): string | undefined {
  const args = ["--cpu-list", "--pid", ...(cores ? [cores] : []), String(process.pid)];
  const { status, stdout } = spawnSync("taskset", args, { encoding: "utf8" });
  return status === 0 ? stdout.trim().split(" ").at(-1) : undefined;
}

/**
 * Keeps the main thread on one core meanwhile, to which the Python peers follow it. The cores of a
 * shared machine can differ in speed by a factor of two, for seconds on end.
 */
export async function onOneCore<Result>(work: () => Promise<Result>): Promise<Result> {
  const allowed = affinity();
  if (allowed) affinity(String(Number.parseInt(allowed, 10)));
  try {
    return await work();
  } finally {
    if (allowed) affinity(allowed);
  }
}
