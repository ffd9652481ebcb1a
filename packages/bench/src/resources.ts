import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const cleanUps: (() => unknown)[] = [];

/** The version of everything that has taken part in this run. */
export const versions = new Map<string, string>();

export function onClose(cleanUp: () => unknown): void {
  cleanUps.push(cleanUp);
}

/** Stops the processes and removes the files that this run has made, last first. */
export async function closeAll(): Promise<void> {
  while (cleanUps.length > 0) await cleanUps.pop()?.();
}

export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "scicodecs-bench-"));
  onClose(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Makes something at its first use, and keeps it. */
export function once<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => {
    value ??= make();
    return value;
  };
}

/** Progress goes to stderr, so that stdout is the report alone. */
export function progress(message: string): void {
  console.error(`… ${message}`);
}
