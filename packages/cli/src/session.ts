import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { formatJson } from "@scicodecs/containers";
import progress from "cli-progress";
import { printable, showBytes } from "./text.js";
import { Pool } from "./work/pool.js";

/** The parts of `process` that a command uses. */
export interface Surroundings {
  stdout: NodeJS.WritableStream;
  stderr: NodeJS.WritableStream & { isTTY?: boolean };
  env: NodeJS.ProcessEnv;
}

export function removeTree(path: string): void {
  rmSync(path, { recursive: true, force: true, maxRetries: 3 });
}

/** One run of a command: where it writes, and what it must tidy up however it ends. */
export class Session {
  readonly pool = new Pool();
  readonly #cleanups: (() => void)[] = [];
  #bar: progress.SingleBar | undefined;
  #abandoned = false;
  /** Where temporary files go. */
  scratchParent = tmpdir();

  constructor(readonly surroundings: Surroundings) {}

  print(...lines: string[]): void {
    this.#write(this.surroundings.stdout, lines);
  }

  printJson(value: unknown): void {
    this.#write(this.surroundings.stdout, formatJson(value).split("\n"));
  }

  warn(...lines: string[]): void {
    this.#write(this.surroundings.stderr, lines);
  }

  #write(stream: NodeJS.WritableStream, lines: string[]): void {
    if (this.#abandoned || lines.length === 0) return;
    this.#bar?.stop();
    stream.write(`${lines.map(printable).join("\n")}\n`);
  }

  /** Shows a bar on a terminal, until the next line is printed. Returns the way to advance it. */
  progress(label: string, totalBytes: number): (bytes: number) => void {
    const { stderr } = this.surroundings;
    this.#bar?.stop();
    if (!stderr.isTTY || totalBytes === 0) return () => {};
    const bar = new progress.SingleBar({
      stream: stderr,
      format: `${label} [{bar}] {percentage}% of ${showBytes(totalBytes)}, {eta_formatted} left`,
      barsize: 24,
      etaBuffer: 100,
      clearOnComplete: true,
      linewrap: true,
      gracefulExit: false,
    });
    bar.start(totalBytes, 0);
    this.#bar = bar;
    return (bytes) => bar.increment(bytes);
  }

  defer(cleanup: () => void): void {
    this.#cleanups.push(cleanup);
  }

  /** A path for a temporary file, which goes when the session ends. */
  scratchFile(): string {
    const folder = mkdtempSync(join(this.scratchParent, ".scicodecs-"));
    this.defer(() => removeTree(folder));
    return join(folder, "values");
  }

  /** The workers stop first, so that none writes into a folder that is being removed. */
  async close(): Promise<void> {
    this.#bar?.stop();
    await this.pool.close();
    for (const cleanup of this.#cleanups.splice(0).reverse()) {
      try {
        cleanup();
      } catch {
        // The rest must still run, and the first failure has been reported already.
      }
    }
  }

  /** Ends early, and keeps quiet about the failures that this causes. */
  async abandon(message?: string): Promise<void> {
    if (message) this.warn(`scicodecs: ${message}`);
    this.#abandoned = true;
    await this.close();
  }
}
