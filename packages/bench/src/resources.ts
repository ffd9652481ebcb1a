import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const cleanUps: (() => unknown)[] = [];

/** The version of everything that has taken part in this run. */
export const versions = new Map<string, string>();

export function onClose(cleanUp: () => unknown): void {
  cleanUps.push(cleanUp);
}

/** Stops the processes and servers that this run has started, last first. */
export async function closeAll(): Promise<void> {
  while (cleanUps.length > 0) await cleanUps.pop()?.();
}

/** Makes something at its first use, and keeps it. */
export function once<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => {
    value ??= make();
    return value;
  };
}

const scratchRoot = once(() => {
  const folder = mkdtempSync(join(tmpdir(), "scicodecs-bench-"));
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
});

/** An empty folder that is removed when the process exits. */
export function scratchFolder(): string {
  return mkdtempSync(join(scratchRoot(), "part-"));
}

/** Progress goes to stderr, so that stdout is the report alone. */
export function progress(message: string): void {
  console.error(`… ${message}`);
}
