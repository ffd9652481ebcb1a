import { createHash } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { StridedArray } from "@scicodecs/core";
import { bytesOf } from "@scicodecs/core/internal";
import { parseNpy } from "@scicodecs/npy";

const repository = fileURLToPath(new URL("../../..", import.meta.url));
const corpus = process.env.SCICODECS_CORPUS;

/** Whether other people's files are at hand. Tests that need them use `describe.skipIf(!hasCorpus)`. */
export const hasCorpus: boolean = Boolean(corpus);

export interface CorpusExpectation {
  kind: "exact" | "approximate" | "error" | "unavailable";
  sha256?: string;
  npy?: string;
}

export interface CorpusEntry {
  path: string;
  dataset?: string | null;
  shape: number[];
  dtype: string;
  expected: CorpusExpectation;
  /** The filtered datasets of an HDF5 file. */
  datasets?: CorpusEntry[];
  [field: string]: unknown;
}

export function repositoryPath(...parts: string[]): string {
  return join(repository, ...parts);
}

export function fixturePath(...parts: string[]): string {
  return repositoryPath("fixtures", ...parts);
}

export function corpusPath(...parts: string[]): string {
  if (!corpus) throw new Error("SCICODECS_CORPUS is not set");
  return resolve(corpus, ...parts);
}

/** The corpus files under a folder: none without a corpus, and never none with one. */
export function corpusEntries(prefix: string): CorpusEntry[] {
  if (!corpus) return [];
  const manifest = readFileSync(corpusPath("manifest.json"), "utf8");
  const { files } = JSON.parse(manifest) as { files: CorpusEntry[] };
  const entries = files.filter((file) => file.path.startsWith(prefix));
  if (entries.length === 0) throw new Error(`the corpus has nothing under ${prefix}`);
  return entries;
}

export function readBytes(path: string): Uint8Array {
  return bytesOf(readFileSync(path));
}

export function readNpy(path: string): StridedArray {
  return parseNpy(readFileSync(path));
}

export function sha256(view: ArrayBufferView): string {
  return createHash("sha256").update(bytesOf(view)).digest("hex");
}

/** An empty folder and its removal: `const [folder, remove] = scratchFolder(); afterAll(remove)`. */
export function scratchFolder(): [folder: string, remove: () => void] {
  const folder = mkdtempSync(join(tmpdir(), "scicodecs-"));
  return [folder, () => rmSync(folder, { recursive: true, force: true })];
}
